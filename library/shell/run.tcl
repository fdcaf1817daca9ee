# moosh without a subcommand: runs -e code, a file or the console.

::moo::shell::use session

proc ::moo::shell::run::main {words} {
    set given [options words {-db -e -encoding -player -save} -literal]
    if {[dict exists $given -e]} {
        if {[llength $words] > 0} {
            usageError "give either -e or a file, not both: \"[lindex $words 0]\" is extra"
        }
        set name moosh
        set code [dict get $given -e]
    } elseif {[llength $words] > 0} {
        set words [lassign $words path]
        set name [sourceName $path]
        set code [dict get [readSource $path] code]
    }

    ::moo::shell::session::begin $given
    if {[info exists code]} {
        set status [::moo::shell::session::run "$name: " $code "" -vars [list args:list $words]]
    } else {
        use console
        set status [::moo::shell::console::main]
    }
    if {$status == 0} {
        ::moo::shell::session::end
    } elseif {[dict exists $given -save]} {
        complain "moosh: \"[dict get $given -save]\" is not saved, because the code failed"
    }
    return $status
}
