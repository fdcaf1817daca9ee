# Finds the verbs' bodies in a file that holds more than code: a dump or an object file.
#
# An outline is a dict. Its `kind` is code, dump or objects. `findings` are those of `moo check`,
# about the text outside the bodies. Each of `bodies` is {first last indent}: the indexes of its
# first and last lines, and the white space that its outermost statements should follow. In an
# object file it has a fourth element, the findings about the body.

namespace eval ::moo::shell::bodies {
    # Cores take @prog*ram and @program#, and the server itself .pr*ogram. Text that was copied
    # from a web page may have no-break spaces.
    variable opening \
        {(?i)^[ \t\xA0]*(?:@prog(?:r|ra|ram)?#?|\.pr(?:o|og|ogr|ogra|ogram)?)[ \t\xA0]+\S.*:}
    variable closing {^\s*\.\s*$}
    variable command \
        {(?i)^[ \t]*@(?:create|verb|prop|property|args|chmod|corify)[ \t]+(?!in\M)[#$\w]}
}

# `around` is empty, or a world and the -expect with which to check an object file's verbs.
proc ::moo::shell::bodies::outline {text {around {}}} {
    variable opening
    variable command
    set definitions [::moo::Definitions $text {*}$around]
    if {$definitions ne "" && ![Parses $text]} {
        return [Objects [split $text \n] $definitions]
    }
    # Code may have such a line too, in a comment or as a splice.
    if {([regexp -line $opening $text] || [regexp -line $command $text]) && ![Parses $text]} {
        return [Dump [split $text \n]]
    }
    dict create kind code findings {} bodies {}
}

# Fails with advice unless the text is plain code.
proc ::moo::shell::bodies::requireCode {name text} {
    switch -- [dict get [outline $text] kind] {
        dump {
            fail "\"$name\" is a dump: commands such as @verb and @program for a core, not a\
                program.\nTo load it, connect to the core as a programmer and paste it into your\
                client, with your own object numbers.\n\"moosh serve -db core.db\" starts a core,\
                and \"moosh check\" checks the dump's verbs."
        }
        objects {
            fail "\"$name\" defines objects, and is not a program: load it with -import"
        }
    }
}

proc ::moo::shell::bodies::describe {place finding} {
    dict with finding {}
    return "$place:$line:$column: $severity: $message"
}

proc ::moo::shell::bodies::Parses {code} {
    try {
        moo format $code
        return 1
    } trap MOO {} {
        return 0
    }
}

proc ::moo::shell::bodies::IndentOf {line} {
    lindex [regexp -inline {^[ \t]*} $line] 0
}

# A finding about the whole of a line.
proc ::moo::shell::bodies::Finding {lines index severity message} {
    set column [expr {[string length [IndentOf [lindex $lines $index]]] + 1}]
    dict create line [expr {$index + 1}] column $column severity $severity message $message
}

proc ::moo::shell::bodies::Dump {lines} {
    variable opening
    variable closing
    set openings [lsearch -all -regexp $lines $opening]
    set bodies {}
    set findings {}
    if {[llength $openings] == 0} {
        lappend findings [Finding $lines 0 warning "this dump has no @program, so no code is read"]
    }
    set end -1
    set taken -1
    foreach start $openings next [lrange $openings 1 end] {
        if {$start < $taken} {
            continue
        }
        set isFirstToEnd [expr {$start > $end}]
        if {$isFirstToEnd} {
            set end [lsearch -start $start -regexp $lines $closing]
            set end [expr {$end < 0 ? [llength $lines] : $end}]
        }
        set body [list [expr {$start + 1}] [expr {$end - 1}] [IndentOf [lindex $lines $start]]]
        set isCut [expr {$next ne "" && $next < $end}]
        if {$end == [llength $lines]
                || $isCut && !($isFirstToEnd && [Parses [code $lines $body]])} {
            set limit [expr {$isCut ? "the next one, at line [expr {$next + 1}]" : "the file ends"}]
            lappend findings [Finding $lines $start error \
                "expected a line with only \".\" to end this program before $limit"]
            continue
        }
        if {[lindex $lines $end] ni [list . [lindex $body 2].]} {
            lappend findings [Finding $lines $end warning \
                "a server does not end the program at a \".\" with white space beside it"]
        }
        lappend bodies $body
        set taken $end
    }
    dict create kind dump findings $findings bodies $bodies
}

proc ::moo::shell::bodies::Objects {lines definitions} {
    set bodies [lmap verb [dict get $definitions verbs] {
        set first [expr {[dict get $verb line] - 1}]
        set end [expr {$first + [dict get $verb lines]}]
        set level [IndentOf [lindex $lines $end]]
        list $first [expr {$end - 1}] [expr {$level eq "" ? "  " : "$level$level"}] \
            [dict get $verb findings]
    }]
    dict create kind objects findings [dict get $definitions errors] bodies $bodies
}

proc ::moo::shell::bodies::code {lines body} {
    join [lrange $lines [lindex $body 0] [lindex $body 1]] \n
}
