# What the tests of moo::files start from: a granted folder, beside one that must stay untouched.

source [file join [file dirname [info script]] shell.tcl]
package require moo::files

set inside [file join [temporaryDirectory] inside]
set outside [file join [temporaryDirectory] outside]

# Runs a script with a world `w` that has a fresh folder, granted with these options.
proc granted {script args} {
    upvar 1 w w
    file mkdir $::inside $::outside
    putBytes $::outside/secret hush
    set w [moo world new]
    try {
        moo::files::grant $w $::inside {*}$args
        set result [uplevel 1 $script]
        if {[glob -tails -directory $::outside *] ne "secret"
                || [getBytes $::outside/secret] ne "hush"} {
            error "the folder outside has changed"
        }
        return $result
    } finally {
        $w destroy
        file delete -force $::inside $::outside
    }
}

# The literal of an expression after a prelude, or of its error's code, message and value.
proc attempt {world expression {prelude ""}} {
    $world eval -literal \
        "try $prelude return $expression; except e (ANY) return e\[1..3\]; endtry"
}

# Makes a test of each line "expression ==> literal", which runs after the prelude.
proc fileExamples {name constraints prelude table} {
    foreach {- code expected} [regexp -all -inline -line {^\s*(.+) ==> (.+)$} $table] {
        test $name-[incr count] $code -constraints $constraints -result $expected \
            -body [list granted "attempt \$w [list $code $prelude]"]
    }
}
