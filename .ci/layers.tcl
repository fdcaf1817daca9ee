# usage: tclsh layers.tcl file ...
# Checks that C files include only what their folder of generic/ may, and none of Tcl's internals.

set layers {value assign syntax compile world vm builtin command}

proc usableFrom {folder} {
    if {$folder in {assign syntax}} {
        return [list value $folder]
    }
    lrange $::layers 0 [lsearch -exact $::layers $folder]
}

# What is wrong with an #include in a folder ("" outside the layers), or "".
proc objection {folder delimiter header} {
    if {[regexp {^(tcl|tk).*(Int|Port|Compile)} [file tail $header]]} {
        return "$header is private to Tcl"
    }
    set parts [split $header /]
    set used [lindex $parts 0]
    if {$folder eq "" || ($delimiter eq "<" && $used ni $::layers)} {
        return ""
    }
    if {[llength $parts] != 2 || $used ni $::layers} {
        return "$header should be written \"folder/file.h\""
    }
    if {$used ni [usableFrom $folder]} {
        return "$folder/ may not include $header, only from: [usableFrom $folder]"
    }
    return ""
}

proc report {path line message} {
    puts "$path:$line: $message"
    set ::status 1
}

set status 0
foreach path $argv {
    set folder ""
    if {[regexp {(?:^|/)generic/([^/]+)/[^/]+$} $path -> folder] && $folder ni $layers} {
        report $path 1 "$folder/ is not among the layers in [info script]"
        continue
    }
    set channel [open $path]
    for {set line 1} {[gets $channel text] >= 0} {incr line} {
        if {[regexp {^\s*#\s*include\s*(["<])([^">]+)} $text -> delimiter header]} {
            set message [objection $folder $delimiter $header]
            if {$message ne ""} {
                report $path $line $message
            }
        }
    }
    close $channel
}
exit $status
