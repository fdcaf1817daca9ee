# moosh export: writes a database as a folder of object files.

::moo::shell::use progress
::moo::shell::use world

proc ::moo::shell::export::main {words} {
    set given [options words -encoding]
    if {[llength $words] != 2} {
        usageError "export needs a database and a folder"
    }
    lassign $words database folder
    set world [::moo::shell::world::create [dict replace $given -db $database]]
    try {
        $world configure -progress [::moo::shell::progress::reporter Exporting $folder]
        $world export $folder
    } finally {
        ::moo::shell::progress::show ""
    }
    return 0
}
