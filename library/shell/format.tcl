# moosh format: prints source files laid out as the server lists code, or rewrites them so.

proc ::moo::shell::format::main {words} {
    set given [options words -encoding -write]
    set writes [dict exists $given -write]
    if {$writes && "-" in $words} {
        usageError "-write cannot rewrite standard input"
    }
    eachFile path $words {Format $path $given $writes}
}

proc ::moo::shell::format::Format {path given writes} {
    set document [readSource $path $given]
    set old [dict get $document code]
    try {
        set code [string trimright [moo format $old] \n]
    } trap MOO message {
        complain "[sourceName $path]: $message"
        return 1
    }
    if {$code ne ""} {
        append code \n
    }
    set shebang [dict get $document shebang]
    if {$shebang ne ""} {
        set code \n[string trimleft $code \n]
    }
    if {!$writes} {
        say $shebang$code ""
    } elseif {$code ne $old} {
        # In Shift-JIS and GBK, what looks like a needless backslash may be half of a character.
        set half {[^\x00-\x7F]\\}
        if {[dict exists $document guess]
                && [regexp -all $half $code] != [regexp -all $half $old]} {
            fail "cannot rewrite \"$path\" safely: name its encoding with -encoding"
        }
        foreach warning [moo::source::writeFile $path [dict replace $document code $code]] {
            complain "$path: warning: $warning"
        }
    }
    return 0
}
