# moosh without a subcommand: runs -e code, a file or the console.

::moo::shell::use bodies
::moo::shell::use session

proc ::moo::shell::run::main {words} {
    set given [options words {-db -e -encoding -files -format -import -memory -player -save} \
        {-literal -profile}]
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
    } elseif {[dict exists $given -profile]} {
        usageError "-profile needs -e code or a file to run"
    }

    ::moo::shell::session::begin $given
    if {[info exists code]} {
        set script [list ::moo::shell::session::run "$name: " $code "" \
            -vars [list args:list $words]]
        if {[dict exists $given -profile]} {
            use profile
            set script [list ::moo::shell::profile::run $::moo::shell::session::world $script]
        }
        ::moo::shell::session::end [{*}$script]
    } else {
        use console
        ::moo::shell::console::main
    }
}
