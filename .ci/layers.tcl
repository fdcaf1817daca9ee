# usage: tclsh layers.tcl file ...
# Checks that C files include only what their folder of generic/ may, and none of Tcl's internals.

# Each folder, and those that it stands on directly. It may also use what they stand on.
set layers {
    value           {}
    assign          {value}
    assign/scatter  {assign}
    assign/place    {assign}
    assign/each     {assign/scatter assign/place}
    pattern         {value}
    syntax          {value}
    compile         {syntax}
    world           {compile}
    database        {world}
    folder          {database}
    vm              {world pattern}
    server          {vm database}
    inspect         {server}
    builtin         {server}
    command         {builtin folder inspect}
}

proc usableFrom {folder} {
    lsort -unique [concat [list $folder] {*}[lmap below [dict get $::layers $folder] {
        usableFrom $below
    }]]
}

# The folder whose rule a file follows, or "" if it is outside the layers.
proc folderOf {path} {
    # The table of the assignment commands stands above their folders.
    if {[string match *generic/assign/commands.c $path]} {
        return assign/each
    }
    expr {[regexp {^(?:.*/)?generic/(.+)/[^/]+$} $path -> folder] ? $folder : ""}
}

# What is wrong with an #include in a folder, or "".
proc objection {folder delimiter header} {
    if {[regexp {^(tcl|tk).*(Int|Port|Compile)} [file tail $header]]} {
        return "$header is private to Tcl"
    }
    set used [file dirname $header]
    if {$folder eq "" || ($delimiter eq "<" && ![dict exists $::layers $used])} {
        return ""
    }
    if {![dict exists $::layers $used]} {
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
    set folder [folderOf $path]
    if {$folder ne "" && ![dict exists $layers $folder]} {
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
