# What the tests of the assignment commands share.

source [file join [file dirname [info script]] common.tcl]

# Defines a test whose body runs with fresh local variables.
proc example {name description script expected} {
    test $name $description -body [list locally $script] -result $expected
}

# A value that no literal or other variable shares.
proc fresh {text} {
    string range " $text" 1 end
}

# The caller's variables and their values, sorted by name.
proc snapshot {} {
    set result {}
    foreach name [lsort [uplevel 1 {info locals}]] {
        lappend result $name [uplevel 1 [list set $name]]
    }
    return $result
}

# The message of the error that a script raises.
proc message {script} {
    if {[catch {uplevel 1 $script} message] != 1} {
        return "no error"
    }
    return $message
}

# The lines in parentheses of the errorInfo that a script leaves.
proc contexts {script} {
    catch {uplevel 1 $script} -> options
    lmap {-> line} [regexp -all -inline -line {^    \((.*)\)$} [dict get $options -errorinfo]] {
        if {[string match {"uplevel" body *} $line]} {
            break
        }
        set line
    }
}

# Makes these operations on the caller's variable run a script there, with $operation set.
proc onTrace {name operations script} {
    uplevel 1 [list trace add variable $name $operations [list apply {{script - - operation} {
        uplevel 1 [list set operation $operation]
        uplevel 1 $script
    }} $script]]
}

# Runs a script in a coroutine that gets back each value it yields. Returns those, then the result.
proc yields {script} {
    set values [list [coroutine yielder locally $script]]
    while {[namespace which yielder] ne ""} {
        lappend values [yielder [lindex $values end]]
    }
    return $values
}

# Starts a script in a coroutine and deletes that where it first yields.
proc abandon {script} {
    coroutine abandoned locally $script
    rename abandoned {}
}

set emoji [encoding convertfrom utf-8 \xF0\x9F\x98\x80]
