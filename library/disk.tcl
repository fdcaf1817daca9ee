# Notices that a file has changed on disk, and keeps other files beside it without replacing any.

namespace eval ::moo::disk {
    variable mostLinks 40
}

# The file that a save to `path` replaces or makes, at the end of any symbolic links.
proc ::moo::disk::target {path} {
    variable mostLinks
    set target [file normalize $path]
    while {![catch {file readlink $target} link]} {
        if {[incr links] > $mostLinks} {
            throw {MOO FILE} "cannot save \"$path\": its symbolic links make a loop"
        }
        set target [file normalize [file join [file dirname $target] [regsub ^~ $link ./~]]]
    }
    return $target
}

# Stands for a file's contents, or is "" if there is no file. Times are too coarse to go by.
proc ::moo::disk::fingerprint {path} {
    if {[catch {file isfile $path} isFile] || !$isFile} {
        return ""
    }
    try {
        set channel [open $path rb]
        try {
            set sum 0
            while {![eof $channel]} {
                set sum [zlib crc32 [read $channel 1048576] $sum]
            }
            list [tell $channel] $sum
        } finally {
            close $channel
        }
    } trap POSIX {} {
        list unreadable [file size $path] [file mtime $path]
    }
}

# Whether replacing the file would lose something other than what had this fingerprint.
proc ::moo::disk::hasChanged {path fingerprint} {
    expr {[fingerprint $path] ni [list "" $fingerprint]}
}

# `name`, or else the first of `name.2`, `name.3` and so on that is not taken.
proc ::moo::disk::freeName {name} {
    set free $name
    for {set number 2} {![catch {file type $free}]} {incr number} {
        set free $name.$number
    }
    return $free
}

proc ::moo::disk::RefuseToLose {path reason} {
    throw {MOO DATABASE} "cannot save \"$path\": it has changed on disk, and that version\
        cannot be kept: $reason"
}

# Runs a script that replaces a file. If that has changed, the other version stays beside it, under
# the name that this returns; otherwise it returns "".
proc ::moo::disk::replacing {path fingerprint script} {
    if {![hasChanged $path $fingerprint]} {
        uplevel 1 $script
        return ""
    }
    set kept [freeName $path.other]
    set target [target $path]
    if {[catch {file link -hard $kept $target}] && [catch {file copy $target $kept} message]} {
        RefuseToLose $path $message
    }
    try {
        uplevel 1 $script
    } on error {message options} {
        if {[fingerprint $kept] eq [fingerprint $path]} {
            file delete $kept
        }
        return -options $options $message
    }
    return $kept
}

# A dict from the name of each object file in a folder to its fingerprint.
proc ::moo::disk::fingerprints {folder} {
    set found {}
    foreach path [lsort [glob -nocomplain -directory $folder *.moo]] {
        dict set found [file tail $path] [fingerprint $path]
    }
    return $found
}

# The names of the object files that are new or different since a folder had these fingerprints.
proc ::moo::disk::changedFiles {folder fingerprints} {
    dict keys [dict filter [fingerprints $folder] script {name now} {
        expr {$now ne "" && (![dict exists $fingerprints $name]
            || [dict get $fingerprints $name] ne $now)}
    }]
}

# Like `replacing`, for a script that may replace or remove any object file of a folder. It returns
# the names under which the other versions stay.
proc ::moo::disk::replacingFiles {folder fingerprints script} {
    set copies {}
    try {
        foreach name [changedFiles $folder $fingerprints] {
            set path [file join $folder $name]
            set copy [freeName $path.other]
            if {[catch {file copy [target $path] $copy} message]} {
                RefuseToLose $path $message
            }
            dict set copies $copy $path
        }
        uplevel 1 $script
    } finally {
        dict for {copy path} $copies {
            if {[fingerprint $copy] eq [fingerprint $path]} {
                file delete $copy
                dict unset copies $copy
            }
        }
    }
    dict keys $copies
}
