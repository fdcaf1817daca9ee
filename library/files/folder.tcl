# The file_* functions that describe, list, move and remove. Each proc has its function's name.

namespace eval ::moo::files::folder {
    variable functions {
        file_stat literal literal
        file_size literal int
        file_type literal str
        file_mode literal str
        file_last_access literal int
        file_last_modify literal int
        file_last_change literal int
        file_list {str ?literal} literal
        file_mkdir str {}
        file_rmdir str {}
        file_remove str {}
        file_rename {str str} {}
        file_chmod {str str} {}
    }
}

# Tcl cannot stat a channel, so a file that has lost its name keeps the status last seen.
proc ::moo::files::folder::StatusOfOpen {number} {
    set file [handle::get file $number]
    set status [dict get $file status]
    if {![catch {path::status [dict get $file path]} now]
            && [dict filter $now key dev ino] eq [dict filter $status key dev ino]} {
        handle::note file $number status $now
        return $now
    }
    set channel [dict get $file channel]
    set position [tell $channel]
    seek $channel 0 end
    dict set status size [tell $channel]
    seek $channel $position
    return $status
}

# With the type and mode as the server spells them.
proc ::moo::files::folder::Spell {status} {
    set types {file reg directory dir fifo fifo blockSpecial block socket socket}
    set type [dict get $status type]
    dict replace $status mode [format %03o [expr {[dict get $status mode] & 0o777}]] \
        type [expr {[dict exists $types $type] ? [dict get $types $type] : "unknown"}]
}

# Of a name or a handle, given as a literal.
proc ::moo::files::folder::Status {subject} {
    if {![isString $subject]} {
        return [Spell [StatusOfOpen $subject]]
    }
    set name [moo parse $subject]
    Spell [system $name {path::status [path::resolve $name]}]
}

proc ::moo::files::folder::file_stat {subject} {
    set status [Status $subject]
    dict with status {}
    listOf [list $size [quote $type] [quote $mode] {""} {""} $atime $mtime $ctime]
}

proc ::moo::files::folder::file_size {subject} {
    dict get [Status $subject] size
}

proc ::moo::files::folder::file_type {subject} {
    dict get [Status $subject] type
}

proc ::moo::files::folder::file_mode {subject} {
    dict get [Status $subject] mode
}

proc ::moo::files::folder::file_last_access {subject} {
    dict get [Status $subject] atime
}

proc ::moo::files::folder::file_last_modify {subject} {
    dict get [Status $subject] mtime
}

proc ::moo::files::folder::file_last_change {subject} {
    dict get [Status $subject] ctime
}

proc ::moo::files::folder::CheckFolder {path subject} {
    if {[system $subject {file type $path}] ne "directory"} {
        raise E_FILE "Not a directory" [quote $subject]
    }
}

proc ::moo::files::folder::Entries {path} {
    lsort -unique [lmap entry [glob -nocomplain -directory $path * .*] {
        set entry [lindex [split $entry /] end]
        if {$entry in {. ..}} {
            continue
        }
        set entry
    }]
}

proc ::moo::files::folder::file_list {name {isDetailed 0}} {
    set path [path::resolve $name]
    CheckFolder $path $name
    listOf [lmap entry [system $name {Entries $path}] {
        checkTime
        if {[isTrue $isDetailed]} {
            set status [Spell [system $name {path::status $path/$entry}]]
            listOf [list [quote $entry] [quote [dict get $status type]] \
                [quote [dict get $status mode]] [dict get $status size]]
        } else {
            quote $entry
        }
    }]
}

proc ::moo::files::folder::file_mkdir {name} {
    set path [path::resolve $name]
    if {[path::kind $path] ne ""} {
        raise E_FILE "File exists" [quote $name]
    }
    CheckFolder [file dirname $path] $name
    system $name {file mkdir $path}
}

proc ::moo::files::folder::CheckNotRoot {path subject} {
    if {$path eq [setting root]} {
        raise E_FILE "Device or resource busy" [quote $subject]
    }
}

proc ::moo::files::folder::Remove {path subject} {
    CheckNotRoot $path $subject
    system $subject {
        if {[file type $path] eq "directory" && [llength [Entries $path]] > 0} {
            raise E_FILE "Directory not empty" [quote $subject]
        }
        file delete $path
    }
}

proc ::moo::files::folder::file_remove {name} {
    Remove [path::resolve $name] $name
}

proc ::moo::files::folder::file_rmdir {name} {
    set path [path::resolve $name]
    CheckFolder $path $name
    Remove $path $name
}

proc ::moo::files::folder::file_rename {oldName newName} {
    set new [path::resolve $newName]
    set old [path::find $oldName]
    if {$old eq ""} {
        raise E_FILE "No such file or directory" [quote rename]
    }
    CheckNotRoot $old rename
    set isFolder [expr {[system rename {file type $old}] eq "directory"}]
    if {$old eq $new} {
        return
    } elseif {$isFolder && [path::isWithin $new $old]} {
        raise E_FILE "Invalid argument" [quote rename]
    } elseif {[path::kind $new] eq "directory"} {
        # Tcl would move it into that folder.
        if {!$isFolder} {
            raise E_FILE "Is a directory" [quote rename]
        }
        Remove $new rename
    } elseif {$isFolder && [path::kind $new] ne ""} {
        raise E_FILE "Not a directory" [quote rename]
    }
    system rename {file rename -force $old $new}
    dict for {number file} [handle::all file] {
        set path [dict get $file path]
        if {[path::isWithin $path $old]} {
            handle::note file $number path $new[string range $path [string length $old] end]
        }
    }
}

proc ::moo::files::folder::file_chmod {name mode} {
    if {![regexp {^[0-7]{3}$} $mode]} {
        raise E_INVARG "Invalid mode string"
    }
    set path [path::resolve $name]
    CheckNotRoot $path chmod
    system chmod {
        if {$::tcl_platform(platform) eq "windows"} {
            file attributes $path -readonly [expr {([string index $mode 0] & 2) == 0}]
        } else {
            file attributes $path -permissions 0o$mode
        }
    }
}
