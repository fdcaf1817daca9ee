# Reads and writes MOO source files as editors save them, and tells them from databases.
#
# A document is a dict. Its `code` has plain newlines, and an empty line in place of a #! line so
# that line numbers hold. `encoding`, `mark`, `newline` and `shebang` say how to write it back.

package require moo

namespace eval ::moo::source {
    namespace export readFile readChannel writeFile databaseFormat

    # Twice the most code that compiles, as UTF-16 needs, and as much again for line ends.
    variable mostBytes 16000000

    variable marks [dict create \
        \xFF\xFE\0\0 utf-32 \0\0\xFE\xFF utf-32 \
        \xEF\xBB\xBF utf-8 \xFF\xFE utf-16le \xFE\xFF utf-16be]
}

proc ::moo::source::readFile {path} {
    Explaining read $path {
        set channel [open $path rb]
        try {
            Parse [Slurp $channel]
        } finally {
            close $channel
        }
    }
}

proc ::moo::source::readChannel {channel name} {
    Explaining read $name {
        chan configure $channel -translation binary
        Parse [Slurp $channel]
    }
}

# The file is replaced only once the new one is whole.
proc ::moo::source::writeFile {path document} {
    Explaining write $path {
        set text [dict get $document code]
        if {[dict get $document shebang] ne ""} {
            set text [dict get $document shebang]\n[regsub {^\n} $text ""]
        }
        set encoding [dict get $document encoding]
        if {$encoding eq "cp1252"} {
            CheckSame $text [Decode $encoding [Encode $encoding $text]] \
                "has a character that Windows-1252 lacks"
        }
        set text [string map [list \n [dict get $document newline]] $text]
        Replace $path [dict get $document mark][Encode $encoding $text]
    }
}

# The format that a database names in its first line, or "" for any other file. A pipe is not
# looked into, since that would use it up.
proc ::moo::source::databaseFormat {path} {
    if {![file isfile $path]} {
        return ""
    }
    Explaining read $path {
        set channel [open $path rb]
        try {
            set head [read $channel 200]
            if {[string match \x1F\x8B* $head]} {
                seek $channel 0
                set stream [zlib stream gunzip]
                try {
                    $stream put [read $channel 4096]
                    set head [$stream get 200]
                } trap {TCL ZLIB} message {
                    Refuse "its gzip data is damaged: $message"
                } finally {
                    $stream close
                }
            }
        } finally {
            close $channel
        }
    }
    set pattern {^[\x80-\xFF]{0,3}\*\* LambdaMOO Database, Format Version (\d+)}
    lindex [regexp -inline $pattern [string map {\0 ""} $head]] 1
}

proc ::moo::source::Refuse {reason} {
    throw {MOO FILE} $reason
}

proc ::moo::source::Explaining {action name script} {
    try {
        uplevel 1 $script
    } trap POSIX {- options} {
        Refuse "cannot $action \"$name\": [lindex [dict get $options -errorcode] 2]"
    } trap {MOO FILE} reason {
        Refuse "cannot $action \"$name\": $reason"
    }
}

proc ::moo::source::Slurp {channel} {
    variable mostBytes
    set bytes [read $channel [expr {$mostBytes + 1}]]
    if {[string length $bytes] > $mostBytes} {
        Refuse "a source file may have at most $mostBytes bytes"
    }
    return $bytes
}

proc ::moo::source::Parse {bytes} {
    lassign [Detect $bytes] encoding mark
    set bytes [string range $bytes [string length $mark] end]
    if {$encoding eq "utf-32"} {
        Refuse "it is in UTF-32; save it as UTF-8"
    }
    if {[string match utf-16* $encoding] && [string length $bytes] % 2 != 0} {
        Refuse "it is in UTF-16, but ends in the middle of a character"
    }
    set text [Decode $encoding $bytes]
    if {$encoding eq "utf-8" && $mark ne ""} {
        CheckSame $bytes [Encode $encoding $text] "is not UTF-8, though the file is marked so"
    }
    CheckSame $text [string map {\0 " "} $text] "has a NUL byte, so this is not MOO source"

    set newline \n
    regexp {\r\n?|\n} $text newline
    set text [string map {\r\n \n \r \n} $text]
    set shebang [lindex [regexp -inline {^#![^\n]*} $text] 0]
    dict create code [string range $text [string length $shebang] end] \
        encoding $encoding mark $mark newline $newline shebang $shebang
}

# The encoding, and the byte-order mark if there is one.
proc ::moo::source::Detect {bytes} {
    variable marks
    dict for {mark encoding} $marks {
        if {[string equal -length [string length $mark] $mark $bytes]} {
            return [list $encoding $mark]
        }
    }
    # Code begins with an ASCII character, half of which is 0 in UTF-16.
    switch -regexp -- [string range $bytes 0 1] {
        {^[\t-~]\x00} {list utf-16le ""}
        {^\x00[\t-~]} {list utf-16be ""}
        default {
            list [expr {[Encode utf-8 [Decode utf-8 $bytes]] eq $bytes ? "utf-8" : "cp1252"}] ""
        }
    }
}

# Tcl 8.6 has UTF-16 only in the machine's own byte order.
proc ::moo::source::Reorder {encoding bytes} {
    binary scan $bytes t* units
    binary format [dict get {utf-16le s* utf-16be S*} $encoding] $units
}

proc ::moo::source::Decode {encoding bytes} {
    if {[string match utf-16* $encoding]} {
        return [encoding convertfrom unicode [Reorder $encoding $bytes]]
    }
    encoding convertfrom $encoding $bytes
}

proc ::moo::source::Encode {encoding text} {
    if {[string match utf-16* $encoding]} {
        return [Reorder $encoding [encoding convertto unicode $text]]
    }
    encoding convertto $encoding $text
}

# Refuses the first line in which two texts differ.
proc ::moo::source::CheckSame {text other complaint} {
    if {$text eq $other} {
        return
    }
    set plain {\r\n \n \r \n}
    foreach line [split [string map $plain $text] \n] twin [split [string map $plain $other] \n] {
        incr number
        if {$line ne $twin} {
            Refuse "line $number $complaint"
        }
    }
}

proc ::moo::source::Replace {path bytes} {
    # With a last part to spare, `file normalize` follows a link, which so stays a link.
    set path [file dirname [file normalize [file join $path -]]]
    set attributes {}
    if {[file exists $path]} {
        if {![file isfile $path] || ![file writable $path]} {
            Refuse "it is not a writable file"
        }
        set attributes [dict filter [file attributes $path] key -group -owner -permissions]
    }
    set temporary $path.[pid].tmp
    set channel [open $temporary {WRONLY CREAT EXCL BINARY}]
    try {
        try {
            dict for {name value} $attributes {
                # Only root may give a file away, and some file systems have no permissions.
                catch {file attributes $temporary $name $value}
            }
            puts -nonewline $channel $bytes
        } finally {
            close $channel
        }
        file rename -force $temporary $path
    } finally {
        file delete $temporary
    }
}

package provide moo::source [package present moo]
