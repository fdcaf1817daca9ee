# Finds the source files in the folders that are named to moosh check and moosh format.

# As eachFile, but a folder stands for the .moo files in it and below it.
proc ::moo::shell::folders::eachSource {pathName paths body} {
    set files {}
    set status [eachFile named $paths {
        if {$named ne "-" && [file isdirectory $named]} {
            Search $named files
        } else {
            lappend files $named
            expr {0}
        }
    }]
    if {[llength $files] == 0} {
        return $status
    }
    expr {max($status, [uplevel 1 [list eachFile $pathName $files $body]])}
}

# Adds to the caller's list in order of name, and returns a status.
proc ::moo::shell::folders::Search {top filesName} {
    upvar 1 $filesName files
    set before [llength $files]
    set status 0
    set seen {}
    set pending [list $top]
    while {[llength $pending] > 0} {
        set folder [lindex $pending end]
        set pending [lreplace $pending[set pending {}] end end]
        # Normalizing follows every link but the last part of a path.
        set real [file normalize [file join $folder *]]
        if {[dict exists $seen $real]} {
            continue
        }
        dict set seen $real {}
        try {
            set entries [lsort [glob -nocomplain -directory $folder *]]
        } trap POSIX {- options} {
            complain "moosh: cannot read \"$folder\": [lindex [dict get $options -errorcode] 2]"
            set status 1
            continue
        }
        set inner {}
        foreach entry $entries {
            if {[file isdirectory $entry]} {
                lappend inner $entry
            } elseif {[string match -nocase *.moo $entry]
                    && ([file isfile $entry] || ![file exists $entry])} {
                lappend files $entry
            }
        }
        lappend pending {*}[lreverse $inner]
    }
    if {[llength $files] == $before && $status == 0} {
        fail "\"$top\" has no .moo files"
    }
    return $status
}
