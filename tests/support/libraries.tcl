# What the tests of functions that need a library start from.

source [file join [file dirname [info script]] language.tcl]

# False only if configure was told to leave the function out.
proc isBuiltIn {function} {
    expr {![string match "*is not available here*" [complaint moo eval ${function}()]]}
}
