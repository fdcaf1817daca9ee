# moosh format: prints source files laid out, rewrites them so, or names those that are not.

::moo::shell::use bodies
::moo::shell::use folders
::moo::shell::use spellings

proc ::moo::shell::format::main {words} {
    set given [options words -encoding {-check -write}]
    if {[dict exists $given -write] && [dict exists $given -check]} {
        usageError "give either -write or -check, not both"
    } elseif {[dict exists $given -write] && "-" in $words} {
        usageError "-write cannot rewrite standard input"
    }
    ::moo::shell::folders::eachSource path $words {Format $path $given}
}

proc ::moo::shell::format::Format {path given} {
    set old [readSource $path $given]
    set outline [::moo::shell::bodies::outline [dict get $old code]]
    try {
        StopAtErrors [dict get $outline findings]
        if {[dict get $outline kind] eq "code"} {
            set new [Whole $old]
        } else {
            set new [Bodies $old $outline]
        }
    } trap {MOO FINDINGS} errors {
        foreach finding $errors {
            complain [::moo::shell::bodies::describe [sourceName $path] $finding]
        }
        return 1
    } trap MOO message {
        complain "[sourceName $path]: $message"
        return 1
    }
    if {![dict exists $given -write] && ![dict exists $given -check]} {
        say [dict get $new shebang][dict get $new code] ""
    } elseif {[dict get $new code] ne [dict get $old code]} {
        if {[dict exists $given -check]} {
            say [sourceName $path]
            return 1
        }
        Rewrite $path $old $new
    }
    return 0
}

proc ::moo::shell::format::StopAtErrors {findings} {
    set errors [lmap finding $findings {
        if {[dict get $finding severity] ne "error"} {
            continue
        }
        set finding
    }]
    if {[llength $errors] > 0} {
        throw {MOO FINDINGS} $errors
    }
}

proc ::moo::shell::format::Whole {document} {
    set code [moo format -keep [dict get $document code]]
    if {$code ne ""} {
        append code \n
    }
    if {[dict get $document shebang] ne ""} {
        set code \n$code
    }
    dict replace [dict remove $document newlines] code $code
}

# Every line outside the bodies keeps its text and its line end.
proc ::moo::shell::format::Bodies {document outline} {
    set lines [split [dict get $document code] \n]
    set oldEnds [expr {[dict exists $document newlines] ? [dict get $document newlines] : {}}]
    set result {}
    set ends {}
    set next 0
    foreach body [dict get $outline bodies] {
        lassign $body first last
        set laidOut [Body [dict get $outline kind] $lines $body]
        if {$laidOut eq [lrange $lines $first $last]} {
            continue
        }
        lappend result {*}[lrange $lines $next $first-1] {*}$laidOut
        lappend ends {*}[lrange $oldEnds $next $first-1] \
            {*}[lrepeat [llength $laidOut] [lindex $oldEnds $first-1]]
        set next [expr {$last + 1}]
    }
    if {[dict exists $document newlines]} {
        dict set document newlines [lappend ends {*}[lrange $oldEnds $next end]]
    }
    dict replace $document code [join [lappend result {*}[lrange $lines $next end]] \n]
}

# The new lines of a body.
proc ::moo::shell::format::Body {kind lines body} {
    lassign $body first last indent findings
    set code [::moo::shell::bodies::code $lines $body]
    set layOut [expr {$kind eq "objects" ? "::moo::shell::spellings::layOut" : "moo format -keep"}]
    try {
        Indented [{*}$layOut $code] $indent
    } trap {MOO SYNTAX} {} {
        if {$kind eq "dump"} {
            # It fails again, now with the file's own line number.
            moo format [string repeat \n $first]$code
        }
        # If there are none, it has syntax of mooR's that is translated when it is loaded.
        StopAtErrors $findings
        lrange $lines $first $last
    }
}

proc ::moo::shell::format::Indented {code indent} {
    # The later lines of a comment are its text, and would move further right at every run.
    set fixed {}
    if {$indent ne "" && [string first /* $code] >= 0} {
        foreach range [::moo::shell::spellings::stringsAndComments $code] {
            lassign $range first last
            foreach end [regexp -all -inline -indices \n [string range $code $first $last]] {
                dict set fixed [expr {$first + [lindex $end 0] + 1}] {}
            }
        }
    }
    set start 0
    lmap line [split $code \n] {
        set isFixed [expr {$line eq "" || [dict exists $fixed $start]}]
        incr start [expr {[string length $line] + 1}]
        string cat [expr {$isFixed ? "" : $indent}] $line
    }
}

proc ::moo::shell::format::Rewrite {path old new} {
    # In Shift-JIS and GBK, what looks like a needless backslash may be half of a character.
    set half {[^\x00-\x7F]\\}
    if {[dict exists $old guess] && [regexp -all $half [dict get $new code]]
            != [regexp -all $half [dict get $old code]]} {
        fail "cannot rewrite \"$path\" safely: name its encoding with -encoding"
    }
    foreach warning [moo::source::writeFile $path $new] {
        complain "$path: warning: $warning"
    }
}
