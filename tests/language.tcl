# What the tests of the MOO language start from: common.tcl, and tables of examples.

source [file join [file dirname [info script]] common.tcl]

# The literal that `moo eval` gives for these arguments, or "raises" and the code after MOO.
proc answer {args} {
    try {
        uplevel 1 [list moo eval -literal {*}$args]
    } trap MOO {- options} {
        return "raises [lrange [dict get $options -errorcode] 1 end]"
    }
}

# The message of the error that a command raises.
proc complaint {args} {
    if {![catch {uplevel 1 $args} message]} {
        error "succeeded with: $message"
    }
    return $message
}

# Makes a test of each "code ==> answer" in a table. The code may take several lines.
proc examples {name table} {
    foreach {- code expected} [regexp -all -inline {\s*?(\S.*?)\s==> ([^\n]*?)\n} $table] {
        test $name-[incr count] $code -body [list answer $code] -result $expected
    }
    if {$count != [regexp -all ==> $table]} {
        error "the table $name is malformed"
    }
}
