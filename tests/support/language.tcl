# What the tests of the MOO language start from: common.tcl, and tables of examples.

source [file join [file dirname [info script]] common.tcl]

# The literal that `moo eval` gives for these arguments, or "raises" and the code after MOO.
proc answer {args} {
    try {
        uplevel 1 [list moo eval -literal {*}$args]
    } trap MOO {- options} {
        return "raises [lrange [dict get $options -errorcode] 1 end]"
    }
}

# The message of the error that a command raises.
proc complaint {args} {
    if {![catch {uplevel 1 $args} message]} {
        error "succeeded with: $message"
    }
    return $message
}

# The code and answer of each "code ==> answer" in a table. Either may take several lines, the
# answer by ending a line with a comma.
proc parseExamples {name table} {
    set pairs {}
    foreach {- code expected} [regexp -all -inline {\s*?(\S.*?)\s==> (.*?[^,])\n} $table] {
        lappend pairs $code [regsub -all {,\n\s*} $expected {, }]
    }
    if {[llength $pairs] != 2 * [regexp -all ==> $table]} {
        error "the table $name is malformed"
    }
    return $pairs
}

# Makes a test of each example in a table.
proc examples {name table} {
    foreach {code expected} [parseExamples $name $table] {
        test $name-[incr count] $code -body [list answer $code] -result $expected
    }
}

# As `answer`, in a fresh world that has also #4, a programmer who is no wizard.
proc worldAnswer {args} {
    set world [moo world new]
    try {
        $world eval {o = create(#1, #-1); o.programmer = 1; set_player_flag(o, 1); #1.f = 1;}
        $world eval -literal {*}$args
    } trap MOO {- options} {
        return "raises [lrange [dict get $options -errorcode] 1 end]"
    } finally {
        $world destroy
    }
}

# Spells out the short form `VERB(object, names, permissions, line, ...);`, for brief examples.
proc withVerbs {code} {
    regsub -all {VERB\(([^,]+?), ("[^"]*?"), ("[a-z]*?"), (.*?")\);} $code [string cat \
        {set_verb_code(\1, add_verb(\1, {#3, \3, \2}, {"this", "none", "this"}), {\4});}]
}

# As `examples`, with each in a world of its own after the code of `prelude`.
proc worldExamples {name prelude table} {
    foreach {code expected} [parseExamples $name $table] {
        set program [withVerbs "$prelude $code"]
        test $name-[incr count] $code -body [list worldAnswer $program] -result $expected
    }
}
