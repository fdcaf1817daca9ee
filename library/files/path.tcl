# Turns the names that MOO code gives into paths inside the folder.

proc ::moo::files::path::IsLegal {name} {
    if {[string length $name] > 4096 || [regexp {^\.\.|/\.|\0} $name]} {
        return 0
    }
    # Windows has a second separator, drives, streams, and devices in every folder.
    expr {$::tcl_platform(platform) ne "windows" || ![regexp -nocase \
        {[\\:]|(^|/)(con|prn|aux|nul|(com|lpt).|conin\$|conout\$) *($|[./])} $name]}
}

# The path of a name, or "" if it is illegal or passes through a symbolic link.
proc ::moo::files::path::find {name} {
    if {![IsLegal $name]} {
        return ""
    }
    set path [setting root]
    foreach part [split $name /] {
        if {$part ni {"" .}} {
            # `file join` would take a leading ~ for a home folder.
            set path [string trimright $path /]/$part
            if {[kind $path] eq "link"} {
                return ""
            }
        }
    }
    return $path
}

proc ::moo::files::path::resolve {name} {
    set path [find $name]
    if {$path eq ""} {
        raise E_INVARG "Invalid pathname" [quote $name]
    }
    return $path
}

# As `file type`, but "" if there is nothing.
proc ::moo::files::path::kind {path} {
    expr {[catch {file type $path} kind] ? "" : $kind}
}

proc ::moo::files::path::status {path} {
    file lstat $path status
    array get status
}

proc ::moo::files::path::isWithin {path folder} {
    string equal -length [string length $folder/] $path/ $folder/
}
