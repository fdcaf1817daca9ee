# Turns ANSI escape sequences into tags of a text widget.

namespace eval ::moo::tk::ansi {
    namespace path ::moo::tk

    variable basic {
        #000000 #cd3131 #0d9c49 #b59a00 #2468d8 #bc3fbc #119cb5 #c0c0c0
        #707070 #f14c4c #23d16b #e5d510 #4b96f5 #d670d6 #29c2e0 #ffffff
    }
}

# Gives {text tags ...}. The dict in `styleName` carries the style from line to line. Sequences
# other than colours, and control characters, are dropped.
proc ::moo::tk::ansi::parse {line styleName} {
    upvar 1 $styleName style
    set pieces {}
    set from 0
    set pattern {\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*(?:\a|\x1b\\)|[ -/]*[0-~])}
    foreach range [regexp -all -inline -indices $pattern $line] {
        lassign $range first last
        lappend pieces [Printable [string range $line $from $first-1]] [dict values $style]
        if {[regexp {^\x1b\[([\d;]*)m$} [string range $line $first $last] -> codes]} {
            set style [Restyled $style [lmap code [split 0$codes ";"] {scan 0$code %lld}]]
        }
        set from [expr {$last + 1}]
    }
    lappend pieces [Printable [string range $line $from end]] [dict values $style]
}

proc ::moo::tk::ansi::Printable {text} {
    regsub -all {[\x00-\x08\x0b-\x1f\x7f]} $text ""
}

proc ::moo::tk::ansi::Restyled {style codes} {
    while {[llength $codes] > 0} {
        set codes [lassign $codes code]
        set layer [expr {$code / 10 in {3 9} ? "fg" : "bg"}]
        switch -regexp -- $code {
            ^0$ {set style {}}
            ^1$ {dict set style bold bold}
            ^4$ {dict set style underline underline}
            ^22$ {dict unset style bold}
            ^24$ {dict unset style underline}
            {^[34]9$} {dict unset style $layer}
            {^[34][0-7]$} {dict set style $layer $layer-[expr {$code % 10}]}
            {^(9|10)[0-7]$} {dict set style $layer $layer-[expr {$code % 10 + 8}]}
            {^[34]8$} {dict set style $layer $layer-[TakeColour codes]}
        }
    }
    return $style
}

# A 24-bit colour becomes the nearest of the 256, so that a world cannot make tags without end.
proc ::moo::tk::ansi::TakeColour {codesName} {
    upvar 1 $codesName codes
    lassign [lmap code [lrange [concat $codes 0 0 0 0] 0 3] {expr {min($code, 255)}}] form r g b
    set codes [lrange $codes [expr {$form == 2 ? 4 : 2}] end]
    expr {$form == 2 ? 16 + ($r + 25) / 51 * 36 + ($g + 25) / 51 * 6 + ($b + 25) / 51 : $r}
}

proc ::moo::tk::ansi::Colour {number} {
    variable basic
    if {$number < 16} {
        return [lindex $basic $number]
    }
    format #%02x%02x%02x {*}[lmap unit {36 6 1} {
        expr {$number < 232 ? ($number - 16) / $unit % 6 * 51 : ($number - 232) * 10 + 8}
    }]
}

# A background is only a tint, so that every colour of text can be read on it.
proc ::moo::tk::ansi::paint {text tag} {
    if {![regexp {^(fg|bg)-(\d+)$} $tag -> layer number]} {
        return
    }
    if {$layer eq "fg"} {
        $text tag configure $tag -foreground [palette::legible [Colour $number]]
    } else {
        $text tag configure $tag \
            -background [palette::blend [palette::colour page] [Colour $number] 0.25]
    }
    $text tag lower $tag
}
