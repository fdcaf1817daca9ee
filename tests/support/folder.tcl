# Helpers for the tests that export a world to the folder `$files`, and load it again.

source [file join [file dirname [info script]] database.tcl]

set files [file join $folder world]

# A `w` that has run this code, and no folder.
proc worldAfter {code} {
    file delete -force $::files
    freshWorld -clock virtual -log {lappend ::log}
    set ::log {}
    w eval $code
}

proc listed {} {
    lsort [glob -nocomplain -tails -directory $::files *]
}

proc contents {name} {
    encoding convertfrom utf-8 [getBytes [file join $::files $name]]
}

proc put {name text} {
    file mkdir $::files
    file delete [file join $::files $name]
    putBytes [file join $::files $name] [encoding convertto utf-8 $text]
}

proc edit {name args} {
    put $name [string map $args [contents $name]]
}

# Exports `w`, and gives the names of the files that this wrote.
proc rewritten {} {
    foreach name [listed] {
        file mtime [file join $::files $name] 1000000000
    }
    w export $::files
    lmap name [listed] {
        if {[file mtime [file join $::files $name]] == 1000000000} continue
        set name
    }
}

proc reload {args} {
    loadFile $::files -clock virtual -log {lappend ::log} {*}$args
}

# The first line of a script's error, without the folder's path.
proc refusal {script} {
    if {![catch {uplevel 1 $script} message]} {
        return ok
    }
    string map [list $::files/ "" $::files FOLDER] [lindex [split $message \n] 0]
}
