# The file in which the workbench remembers how it looked. Nothing in it is ever run.

namespace eval ::moo::tk::settings {
    variable mostBytes 4096

    # What each value must look like. The last three place a sash, in thousandths of its window.
    variable patterns {
        theme moo-(?:light|dark)  zoom [1-9][0-9]{1,2}  size [1-9][0-9]{2,4}x[1-9][0-9]{2,4}
        browser [1-9][0-9]{0,2}  editors [1-9][0-9]{0,2}  objects [1-9][0-9]{0,2}
    }
}

# The user's own file, or "" if the user has no folder for it.
proc ::moo::tk::settings::path {} {
    set below [expr {[tk windowingsystem] eq "aqua" ? "Library/Preferences" : ".config"}]
    foreach {name folder} [list XDG_CONFIG_HOME "" APPDATA "" HOME $below] {
        if {[info exists ::env($name)] && [file pathtype $::env($name)] eq "absolute"} {
            return [file join $::env($name) $folder moo workbench.conf]
        }
    }
}

# Returns a dict of those lines that make sense.
proc ::moo::tk::settings::load {path} {
    variable mostBytes
    variable patterns
    if {[catch {file isfile $path} isFile] || !$isFile} {
        return {}
    }
    try {
        set channel [open $path rb]
        try {
            set text [read $channel $mostBytes]
        } finally {
            close $channel
        }
    } trap POSIX {} {
        return {}
    }
    dict map {name pattern} $patterns {
        if {![regexp -line "^$name +($pattern)\\s*$" $text -> value]} {
            continue
        }
        set value
    }
}

# Replaces the file whole, so that another workbench never reads half of it.
proc ::moo::tk::settings::store {path settings} {
    set target [::moo::disk::target $path]
    file mkdir [file dirname $target]
    if {[file exists $target] && !([file isfile $target] && [file writable $target])} {
        throw {MOO FILE} "\"$path\" is not a file that may be written"
    }
    set draft $target.[pid]
    try {
        set channel [open $draft w]
        try {
            dict for {name value} $settings {
                puts $channel "$name $value"
            }
        } finally {
            close $channel
        }
        file rename -force $draft $target
    } finally {
        file delete $draft
    }
}
