# The file_* functions that open, read and write. Each proc has the name of its function.

namespace eval ::moo::files::stream {
    variable functions {
        file_open {str str} int
        file_close int {}
        file_handles {} list:int
        file_name int str
        file_openmode int str
        file_read {int int} str
        file_readline int str
        file_readlines {int int int} list
        file_count_lines int int
        file_grep {int str ?int} literal
        file_write {int str} int
        file_writeline {int str} {}
        file_flush int {}
        file_seek {int int str} {}
        file_tell int int
        file_eof int int
    }

    variable chunkBytes 65536

    # For `string map`: the bytes that a binary string spells out.
    variable escapes {}
    apply {{} {
        variable escapes
        for {set code 0} {$code < 256} {incr code} {
            if {$code < 32 || $code > 125} {
                lappend escapes [format %c $code] [format ~%02X $code]
            }
        }
    } ::moo::files::stream}
}

proc ::moo::files::stream::file_open {name mode} {
    set path [path::resolve $name]
    if {![regexp {^([rwa])([-+])([tb])[nf]$} $mode - access plus style]} {
        raise E_INVARG "Invalid mode string" [quote $mode]
    }
    handle::checkRoom file
    # Opening or reading a FIFO or a device could wait for ever.
    set kind [path::kind $path]
    if {$kind ni {"" file}} {
        raise E_FILE [expr {$kind eq "directory" ? "Is a directory" : "Not a regular file"}] \
            [quote file_open]
    }
    # Tcl's own a+ would write wherever the stream stands.
    set flags {r- r r+ r+ w- w w+ w+ a- a a+ {RDWR CREAT APPEND}}
    set channel [system file_open {open $path [dict get $flags $access$plus]}]
    chan configure $channel -translation binary -buffering none
    if {"$access$plus" eq "a+"} {
        seek $channel 0
    }
    handle::add file [dict create close [list close $channel] channel $channel name $name \
        path $path status [path::status $path] mode $mode style $style eof 0 \
        reads [expr {$access eq "r" || $plus eq "+"}] writes [expr {"$access$plus" ne "r-"}]]
}

proc ::moo::files::stream::file_close {number} {
    system [file_name $number] {handle::release file $number}
}

proc ::moo::files::stream::file_handles {} {
    dict keys [handle::all file]
}

proc ::moo::files::stream::file_name {number} {
    dict get [handle::get file $number] name
}

proc ::moo::files::stream::file_openmode {number} {
    set file [handle::get file $number]
    set access [expr {![dict get $file writes] ? "r-" : [dict get $file reads] ? "r+" : "w+"}]
    string replace [dict get $file mode] 0 1 $access
}

proc ::moo::files::stream::Readable {number} {
    set file [handle::get file $number]
    if {![dict get $file reads]} {
        raise E_INVARG "File is open write-only" $number
    }
    return $file
}

proc ::moo::files::stream::RaiseEnd {} {
    raise E_FILE "End of file" [quote "End of file"]
}

# Reads up to `count` bytes, and notes the end of the file if there are fewer.
proc ::moo::files::stream::Chunk {number count} {
    checkTime
    set file [Readable $number]
    set bytes [system [dict get $file name] {read [dict get $file channel] $count}]
    if {[string length $bytes] < $count} {
        handle::note file $number eof 1
    }
    return $bytes
}

proc ::moo::files::stream::Show {file bytes} {
    variable chunkBytes
    variable escapes
    set text ""
    for {set at 0} {$at < [string length $bytes]} {incr at $chunkBytes} {
        checkTime
        set piece [string range $bytes $at [expr {$at + $chunkBytes - 1}]]
        if {[dict get $file style] eq "t"} {
            set piece [regsub -all {[^ -~]+} $piece ""]
        } elseif {[regexp {[^ -\x7d]} $piece]} {
            set piece [string map $escapes $piece]
        }
        append text $piece
    }
    return $text
}

# Runs `body` for each line from here on, with its newline. A `break` leaves the stream after that
# line. `gets` is no use, since it would read a line of any length.
proc ::moo::files::stream::EachLine {number lineName body} {
    variable chunkBytes
    upvar 1 $lineName line
    set channel [dict get [Readable $number] channel]
    set position [tell $channel]
    set begun ""
    for {set count 256} {1} {set count [expr {min(2 * $count, $chunkBytes)}]} {
        set pieces [split [Chunk $number $count] \n]
        if {[llength $pieces] == 0} {
            break
        }
        foreach piece [lrange $pieces 0 end-1] {
            set line $begun$piece\n
            set begun ""
            incr position [string length $line]
            try {
                uplevel 1 $body
            } on break {} {
                file_seek $number $position SEEK_SET
                return
            }
        }
        append begun [lindex $pieces end]
        checkSize [string length $begun]
    }
    if {$begun ne ""} {
        set line $begun
        try {uplevel 1 $body} on break {} {}
    }
}

# A count below zero reads to the end.
proc ::moo::files::stream::file_read {number count} {
    variable chunkBytes
    set file [Readable $number]
    set text ""
    set total 0
    while {$total != $count} {
        set bytes [Chunk $number \
            [expr {$count < 0 ? $chunkBytes : min($count - $total, $chunkBytes)}]]
        if {[string length $bytes] == 0} {
            break
        }
        incr total [string length $bytes]
        set piece [Show $file $bytes]
        checkSize [incr size [string length $piece]]
        append text $piece
    }
    if {$total == 0} {
        RaiseEnd
    }
    return $text
}

proc ::moo::files::stream::file_readline {number} {
    set file [Readable $number]
    EachLine $number line break
    if {![info exists line]} {
        RaiseEnd
    }
    set text [Show $file $line]
    checkSize [string length $text]
    return $text
}

proc ::moo::files::stream::file_readlines {number first last} {
    if {$first < 1 || $first > $last} {
        raise E_INVARG "Invalid argument"
    }
    set file [Readable $number]
    file_seek $number 0 SEEK_SET
    set lines {}
    set start 0
    set count 0
    EachLine $number line {
        if {[incr count] < $first} {
            incr start [string length $line]
        } else {
            set text [Show $file $line]
            checkSize [incr size [expr {[string length $text] + $::moo::files::itemBytes}]]
            lappend lines $text
        }
        if {$count == $last} {
            break
        }
    }
    if {$count < $first - 1} {
        RaiseEnd
    }
    file_seek $number $start SEEK_SET
    return $lines
}

proc ::moo::files::stream::file_count_lines {number} {
    variable chunkBytes
    Readable $number
    file_seek $number 0 SEEK_SET
    set count 0
    set last \n
    while {[string length [set bytes [Chunk $number $chunkBytes]]] > 0} {
        incr count [expr {[llength [split $bytes \n]] - 1}]
        set last [string index $bytes end]
    }
    expr {$count + ($last ne "\n")}
}

# As on the server, a line comes unfiltered and without its last byte, even if that is no newline.
proc ::moo::files::stream::file_grep {number wanted {findsAll 0}} {
    Readable $number
    file_seek $number 0 SEEK_SET
    set wanted [string tolower $wanted]
    set matches {}
    EachLine $number line {
        incr count
        set folded [string tolower [encoding convertfrom utf-8 $line]]
        if {$wanted eq "" || [string first $wanted $folded] >= 0} {
            set text [encoding convertfrom utf-8 [string range $line 0 end-1]]
            checkSize [incr size [expr {[string length $line] + 3 * $::moo::files::itemBytes}]]
            lappend matches [listOf [list [quote [string map {\0 ""} $text]] $count]]
            if {!$findsAll} {
                break
            }
        }
    }
    listOf $matches
}

proc ::moo::files::stream::Write {number text ending} {
    set file [handle::get file $number]
    if {![dict get $file writes]} {
        raise E_INVARG "File is open read-only" $number
    }
    set bytes [encoding convertto utf-8 $text]
    if {[dict get $file style] eq "b"} {
        if {[regexp {~([^0-9A-Fa-f]|.[^0-9A-Fa-f]|.?$)} $bytes]} {
            raise E_INVARG "Invalid binary string" $number
        }
        set bytes [subst -nocommands -novariables [string map {\\ \\\\ ~ \\x} $bytes]]
    }
    set channel [dict get $file channel]
    system [dict get $file name] {
        # Drops what was read ahead.
        seek $channel 0 current
        puts -nonewline $channel $bytes$ending
    }
    string length $bytes
}

proc ::moo::files::stream::file_write {number text} {
    Write $number $text ""
}

proc ::moo::files::stream::file_writeline {number text} {
    Write $number $text \n
}

# Writes are not buffered, so there is only the handle to check.
proc ::moo::files::stream::file_flush {number} {
    handle::get file $number
}

proc ::moo::files::stream::file_seek {number offset whence} {
    set file [handle::get file $number]
    set origins {SEEK_SET start SEEK_CUR current SEEK_END end}
    if {![dict exists $origins [string toupper $whence]]} {
        raise E_INVARG "Invalid whence"
    }
    system [dict get $file name] {
        seek [dict get $file channel] $offset [dict get $origins [string toupper $whence]]
    }
    handle::note file $number eof 0
}

proc ::moo::files::stream::file_tell {number} {
    tell [dict get [handle::get file $number] channel]
}

proc ::moo::files::stream::file_eof {number} {
    dict get [handle::get file $number] eof
}
