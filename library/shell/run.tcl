# moosh without a subcommand: runs -e code, a file or the console.

::moo::shell::use bodies
::moo::shell::use session

proc ::moo::shell::run::main {words} {
    set given [options words {-db -e -encoding -files -format -import -memory -player -save} \
        -literal]
    if {[dict exists $given -e]} {
        if {[llength $words] > 0} {
            usageError "give either -e or a file, not both: \"[lindex $words 0]\" is extra"
        }
        set name moosh
        set code [dict get $given -e]
    } elseif {[llength $words] > 0} {
        set words [lassign $words path]
        set name [sourceName $path]
        set code [dict get [readSource $path $given] code]
        ::moo::shell::bodies::requireCode $name $code
    }

    ::moo::shell::session::begin $given
    if {[info exists code]} {
        ::moo::shell::session::end \
            [::moo::shell::session::run "$name: " $code "" -vars [list args:list $words]]
    } else {
        use console
        ::moo::shell::console::main
    }
}
