# -save: checks the file before any work is done, and then saves so that nothing is lost, neither
# the world's changes nor those that another program has made to the file.

source -encoding utf-8 [file join $::moo::shell::home .. disk.tcl]
::moo::shell::use progress

namespace eval ::moo::shell::saving {
    # The file, or "" without -save, and the options of a world's `save`.
    variable path ""
    variable settings {}
    variable fingerprint ""

    # This run's rescue file, which each failure reuses unless somebody has changed it.
    variable rescuePath ""
    variable rescueFingerprint ""
}

# Takes in the options -save and -format. It comes before the load, so as to miss no change.
proc ::moo::shell::saving::prepare {given} {
    variable settings [dict filter $given key -format]
    if {[dict size $settings] > 0 && [dict get $given -format] ni {4 17}} {
        usageError "-format needs 4 or 17, not \"[dict get $given -format]\""
    }
    if {[dict exists $given -save]} {
        variable path [dict get $given -save]
        Check $path
        variable fingerprint [::moo::disk::fingerprint $path]
    } elseif {[dict size $settings] > 0} {
        usageError "-format is the format of -save, which is not given"
    }
}

proc ::moo::shell::saving::isWanted {} {
    variable path
    expr {$path ne ""}
}

proc ::moo::shell::saving::Refuse {path reason} {
    fail "cannot save \"$path\": $reason"
}

# A save makes a new file beside the real one, and renames it over that.
proc ::moo::shell::saving::Check {path} {
    if {[catch {file dirname $path} folder] || ![file isdirectory $folder]} {
        Refuse $path "there is no folder \"$folder\""
    }
    if {$path eq "" || ([file exists $path] && ![file isfile $path])} {
        Refuse $path "-save needs the name of a file"
    }
    set target [::moo::disk::target $path]
    set folder [file dirname $target]
    if {![file isdirectory $folder]} {
        Refuse $path "there is no folder \"$folder\""
    }
    if {[file exists $target] && ![file writable $target]} {
        Refuse $path "permission denied"
    }
    set probe [::moo::disk::freeName $target.[format %06d [expr {[pid] % 1000000}]].tmp]
    try {
        Create $probe
    } trap POSIX {- options} {
        set reason [lindex [dict get $options -errorcode] 2]
        Refuse $path "no file can be made in its folder: $reason"
    }
    file stat $probe ours
    file delete $probe
    if {[file exists $target] && ![MayReplace $target $ours(uid)]} {
        Refuse $path "in its folder only a file's owner may replace it"
    }
}

# False for the file of another in a sticky folder, such as /tmp.
proc ::moo::shell::saving::MayReplace {target user} {
    file stat $target file
    file stat [file dirname $target] folder
    expr {($folder(mode) & 0o1000) == 0 || $user in [list 0 $file(uid) $folder(uid)]}
}

# An empty file, which is private because a database holds passwords.
proc ::moo::shell::saving::Create {path} {
    close [open $path {WRONLY CREAT EXCL} 0o600]
}

# Saves the world. If that fails it says why, and raises {MOO UNSAVED RESCUED}, or if not even a
# rescue file could be written {MOO UNSAVED LOST}.
proc ::moo::shell::saving::save {world} {
    variable fingerprint
    variable path
    variable settings
    try {
        set kept [::moo::disk::replacing $path $fingerprint {Write $world save $path {*}$settings}]
    } trap {TCL CANCEL} {message options} {
        return -options $options $message
    } on error message {
        complain "moosh: $message"
        throw [list MOO UNSAVED [expr {[Rescue $world] ? "RESCUED" : "LOST"}]] $message
    }
    set fingerprint [::moo::disk::fingerprint $path]
    if {$kept ne ""} {
        complain "moosh: \"$path\" had changed on disk; that version is kept as \"$kept\""
    }
}

proc ::moo::shell::saving::Write {world method path args} {
    $world configure -progress [::moo::shell::progress::reporter Saving $path]
    try {
        $world $method $path {*}$args
    } finally {
        ::moo::shell::progress::show ""
    }
}

# What kept the save from its folder may keep the rescue file out too, so other folders follow.
proc ::moo::shell::saving::Rescue {world} {
    variable path
    variable rescueFingerprint
    variable rescuePath
    set name [file tail $path].rescue
    if {$rescuePath ne "" && [::moo::disk::fingerprint $rescuePath] eq $rescueFingerprint
            && [RescueTo $world $rescuePath]} {
        return 1
    }
    set places [list $path.rescue $name]
    foreach variable {HOME TMPDIR TEMP} {
        if {[info exists ::env($variable)]} {
            lappend places [file join $::env($variable) $name]
        }
    }
    foreach place [lappend places [file join /tmp $name]] {
        set place [::moo::disk::freeName $place]
        if {![catch {Create $place}]} {
            if {[RescueTo $world $place]} {
                return 1
            }
            catch {file delete $place}
        }
    }
    complain "moosh: no rescue file could be written either"
    return 0
}

proc ::moo::shell::saving::RescueTo {world place} {
    try {
        Write $world rescue $place
    } trap MOO message {
        complain "moosh: $message"
        return 0
    }
    variable rescuePath $place
    variable rescueFingerprint [::moo::disk::fingerprint $place]
    complain "moosh: the world is in the rescue file \"$place\", in format 17 and UTF-8"
    return 1
}
