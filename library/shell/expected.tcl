# Finds what the files given to moosh check define, in the form of the option -expect of `$w check`.

proc ::moo::shell::expected::added {text} {
    set found [Each $text . {add_property\s*\([^;"]*,\s*"([^"\n]+)"}]
    lappend found {*}[Each $text : {add_verb\s*\([^;"]*"[^"]*"\s*,\s*"([^"\n]+)"}]
}

proc ::moo::shell::expected::inCode {text} {
    set found [added $text]
    lappend found {*}[Each $text {$} {\$(\w+)\s*=(?![=>])}]
    if {[regexp -nocase {(?:\mcreate\s*\(|@create\M)} $text]} {
        lappend found #
    }
    return $found
}

proc ::moo::shell::expected::inDump {text} {
    set found [inCode $text]
    lappend found {*}[Each $text . {^[ \t]*@prop\w*[ \t]+[^.\n]+\."?([^\s"]+)}]
    lappend found {*}[Each $text : {^[ \t]*[@.](?:verb|pr\w*)[ \t]+[^:.\n]+:([^\s"]+)}]
    lappend found {*}[Each $text : {^[ \t]*@verb[ \t]+[^:\n]+:"([^"\n]+)"}]
    foreach mark {. $} {
        lappend found {*}[Each $text $mark {^[ \t]*@corify[ \t][^\n]*[ \t]as[ \t]+\$?(\w+)}]
    }
    return $found
}

# For object files that cannot be imported, which would be more exact.
proc ::moo::shell::expected::inObjects {text} {
    set found [list #]
    lappend found {*}[Each $text . {^[ \t]*(?:object|property)[ \t]+"?(\w+)}]
    lappend found {*}[Each $text : {^[ \t]*verb[ \t]+"?([^"(\n]+)}]
}

proc ::moo::shell::expected::Each {text mark pattern} {
    lmap {- name} [regexp -all -inline -nocase -lineanchor $pattern $text] {
        string cat $mark $name
    }
}
