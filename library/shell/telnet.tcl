# Turns the bytes that a client sends into lines of text and telnet commands, however they are
# split between reads. As on the servers, a last line that never gets its end is not one.

oo::class create ::moo::shell::telnet::Decoder {
    # `Rest` is the start of a command that is cut short, and `Line` the line so far.
    # `Subnegotiation` is the one that is open; it is no longer added to once it is too long.
    variable Rest Subnegotiation Commands Line IsAfterReturn IsTooLong MostBytes

    constructor {mostBytes} {
        mset Rest "" Subnegotiation "" Commands "" Line "" IsAfterReturn 0 IsTooLong 0
        set MostBytes $mostBytes
    }

    # For each line that these bytes complete: whether it was short enough to keep, and its text.
    method feed {bytes} {
        # NUL is only padding after a carriage return.
        set data [string map {\0 ""} [my WithoutCommands $bytes]]
        if {$data eq ""} {
            return {}
        }
        if {$IsAfterReturn && [string index $data 0] eq "\n"} {
            set data [string range $data 1 end]
        }
        set IsAfterReturn [expr {[string index $data end] eq "\r"}]
        set pieces [split [string map {\r\n \n \r \n} $data] \n]
        set lines {}
        foreach piece [lrange $pieces 0 end-1] {
            # The usual line arrives whole, and is in need of no decoding.
            if {$Line eq "" && !$IsTooLong && [string length $piece] <= $MostBytes
                && [string is ascii $piece] && [string is print $piece]} {
                lappend lines 1 $piece
                continue
            }
            my Extend $piece
            lappend lines [expr {!$IsTooLong}] [my Text]
            mset Line "" IsTooLong 0
        }
        my Extend [lindex $pieces end]
        return $lines
    }

    # Takes the bytes of the telnet commands that have been completed.
    method commands {} {
        return $Commands[set Commands ""]
    }

    # Takes the bytes that are not yet a whole line or command, for a change to binary mode.
    method drain {} {
        set bytes $Line$Subnegotiation$Rest
        mset Rest "" Subnegotiation "" Line "" IsAfterReturn 0 IsTooLong 0
        return $bytes
    }

    method Extend {piece} {
        append Line $piece
        if {$IsTooLong || [string length $Line] > $MostBytes} {
            mset Line "" IsTooLong 1
        }
    }

    # As on the servers, backspace and DEL erase, and other control characters but the tab are
    # dropped. Both halves of a surrogate pair go at once.
    method Text {} {
        regsub -all {[\x00-\x07\x0B-\x1F]} [encoding convertfrom utf-8 $Line] "" text
        set pieces [split $text \b\x7F]
        if {[llength $pieces] < 2} {
            return $text
        }
        set kept {}
        foreach piece $pieces {
            set kept [lreplace $kept[set kept {}] end end]
            lappend kept {*}[regexp -all -inline {[\uD800-\uDBFF][\uDC00-\uDFFF]|.} $piece]
        }
        join $kept ""
    }

    # RFC 854: after the byte 255 (IAC), 250 opens a subnegotiation, 240 closes it, and 251 to 254
    # name an option in one more byte.
    method WithoutCommands {bytes} {
        if {$Rest eq "" && $Subnegotiation eq "" && [string first \xFF $bytes] < 0} {
            return $bytes
        }
        set bytes $Rest$bytes
        set Rest ""
        set data ""
        set at 0
        while {1} {
            set mark [string first \xFF $bytes $at]
            set plain [string range $bytes $at [expr {$mark < 0 ? "end" : $mark - 1}]]
            if {$Subnegotiation eq ""} {
                append data $plain
            } else {
                my Subnegotiate $plain
            }
            if {$mark < 0} {
                return $data
            }
            set code [scan [string index $bytes $mark+1] %c]
            set at [expr {$mark + ($Subnegotiation eq "" && $code in {251 252 253 254} ? 3 : 2)}]
            if {$at > [string length $bytes]} {
                set Rest [string range $bytes $mark end]
                return $data
            }
            my Command $code [string range $bytes $mark $at-1]
        }
    }

    # A doubled 255 stands for that byte, which is never part of UTF-8 text.
    method Command {code bytes} {
        if {$Subnegotiation ne "" || $code == 250} {
            my Subnegotiate $bytes
        } elseif {$code != 255} {
            append Commands $bytes
        }
        if {$code == 240} {
            if {[string length $Subnegotiation] <= $MostBytes} {
                append Commands $Subnegotiation
            }
            set Subnegotiation ""
        }
    }

    method Subnegotiate {bytes} {
        if {[string length $Subnegotiation] <= $MostBytes} {
            append Subnegotiation $bytes
        }
    }
}
