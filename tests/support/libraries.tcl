# What the tests of functions that need a library start from.

source [file join [file dirname [info script]] language.tcl]

# False only if configure was told to leave the function out. It must take strings.
proc isBuiltIn {function} {
    set count [moo eval -vars [list name $function] {function_info(name)[2]}]
    catch {moo eval "${function}([join [lrepeat $count {""}] ,])"} outcome
    expr {![string match "*is not available here*" $outcome]}
}
