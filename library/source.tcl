# Reads and writes MOO source files as editors save them, and tells them from databases.
#
# A document is a dict. Its `code` has plain newlines, and an empty line in place of a #! line so
# that line numbers hold. `encoding`, `mark`, `newline` and `shebang` say how to write it back. If
# the encoding was guessed, `guess` is the first line that is not UTF-8. If the lines do not
# all end alike, `newlines` has the end of each.

package require moo

namespace eval ::moo::source {
    namespace export readFile readChannel writeFile databaseFormat

    # Twice the most code that compiles, as UTF-16 needs, and as much again for line ends.
    variable mostBytes 16000000

    variable marks [dict create \
        \xFF\xFE\0\0 utf-32 \0\0\xFE\xFF utf-32 \
        \xEF\xBB\xBF utf-8 \xFF\xFE utf-16le \xFE\xFF utf-16be]
}

proc ::moo::source::readFile {path args} {
    Explaining read $path {
        set channel [open $path rb]
        try {
            Parse [Slurp $channel] $args
        } finally {
            close $channel
        }
    }
}

proc ::moo::source::readChannel {channel name args} {
    Explaining read $name {
        chan configure $channel -translation binary
        Parse [Slurp $channel] $args
    }
}

# The file is replaced only once the new one is whole and on the disk. Returns any warnings.
proc ::moo::source::writeFile {path document} {
    Explaining write $path {
        set text [dict get $document code]
        if {[dict get $document shebang] ne ""} {
            set text [dict get $document shebang]\n[regsub {^\n} $text ""]
        }
        set encoding [dict get $document encoding]
        if {![string match utf-* $encoding]} {
            set name [expr {$encoding eq "cp1252" ? "Windows-1252" : $encoding}]
            CheckSame $text [Decode $encoding [Encode $encoding $text]] \
                "has a character that $name lacks"
        }
        set text [EndLines $text $document]
        ::moo::WriteFile $path [dict get $document mark][Encode $encoding $text]
    }
}

# `newlines` is of no use once lines have been added or removed without it.
proc ::moo::source::EndLines {text document} {
    if {![dict exists $document newlines]
            || [llength [dict get $document newlines]] != [regexp -all \n $text]} {
        return [string map [list \n [dict get $document newline]] $text]
    }
    foreach line [split $text \n] end [dict get $document newlines] {
        append ended $line $end
    }
    return $ended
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
    } trap {MOO E_FILE} message {
        Refuse $message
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

proc ::moo::source::Parse {bytes options} {
    lassign [Detect $bytes] encoding mark
    set guess {}
    if {$mark eq "" && ![string match utf-16* $encoding]} {
        lassign [choose $bytes $options] encoding isGuess
        if {$isGuess} {
            set guess [list guess [FirstDifference $bytes [Encode utf-8 [Decode utf-8 $bytes]]]]
        }
    }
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
    } elseif {$encoding eq "utf-8"} {
        CheckSame $bytes [Encode $encoding $text] "is not UTF-8"
    } elseif {![string match utf-16* $encoding]} {
        # Not the bytes, since some code pages have two spellings for a character.
        CheckSame $text [Decode $encoding [Encode $encoding $text]] "is not $encoding"
    }
    CheckSame $text [string map {\0 " "} $text] "has a NUL byte, so this is not MOO source"

    set newline \n
    regexp {\r\n?|\n} $text newline
    set mixed {}
    if {[regexp {[\r\n]} [string map [list $newline ""] $text]]} {
        set mixed [list newlines [regexp -all -inline {\r\n?|\n} $text]]
    }
    set text [string map {\r\n \n \r \n} $text]
    set shebang [lindex [regexp -inline {^#![^\n]*} $text] 0]
    dict create code [string range $text [string length $shebang] end] \
        encoding $encoding mark $mark newline $newline shebang $shebang {*}$guess {*}$mixed
}

# The encoding of bytes that have no mark, given the options of readFile, and whether it is a guess.
proc ::moo::source::choose {bytes options} {
    if {[llength $options] % 2 != 0} {
        Refuse "[lindex $options end] needs a value"
    }
    dict for {name encoding} $options {
        if {$name ni {-encoding -fallback}} {
            Refuse "bad option \"$name\": must be -encoding or -fallback"
        } elseif {$encoding ni [encoding names]} {
            Refuse "unknown encoding \"$encoding\""
        }
    }
    if {[dict exists $options -encoding]} {
        list [dict get $options -encoding] 0
    } elseif {[Encode utf-8 [Decode utf-8 $bytes]] eq $bytes} {
        list utf-8 0
    } elseif {[dict exists $options -fallback]} {
        list [dict get $options -fallback] 0
    } else {
        list cp1252 1
    }
}

# The encoding that the first bytes show, and the byte-order mark; either may be "".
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
        default {list "" ""}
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
    if {$text ne $other} {
        Refuse "line [FirstDifference $text $other] $complaint"
    }
}

proc ::moo::source::FirstDifference {text other} {
    set plain {\r\n \n \r \n}
    foreach line [split [string map $plain $text] \n] twin [split [string map $plain $other] \n] {
        incr number
        if {$line ne $twin} {
            break
        }
    }
    return $number
}

package provide moo::source [package present moo]
