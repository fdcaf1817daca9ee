# moosh format: prints source files laid out as the server lists code, or rewrites them so.

proc ::moo::shell::format::main {words} {
    set writes [dict exists [options words {} -write] -write]
    if {$writes && "-" in $words} {
        usageError "-write cannot rewrite standard input"
    }
    eachFile path $words {Format $path $writes}
}

proc ::moo::shell::format::Format {path writes} {
    set document [readSource $path]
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
        moo::source::writeFile $path [dict replace $document code $code]
    }
    return 0
}
