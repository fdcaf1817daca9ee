# Runs SQL on a connection of Tcl's sqlite3 package, inside the folder and within bounds.

namespace eval ::moo::files::statement {
    # Strings, quoted names, comments, words, parameters, or any other character.
    variable token {(?x)\A(?:
        '[^']*'? | "[^"]*"? | `[^`]*`? | \[[^]]*\]?
        | --[^\n]* | /\*(?:[^*]|\*+[^*/])*(?:\*+/?)?
        | [0-9A-Za-z_\u0080-\uffff][0-9A-Za-z_$\u0080-\uffff]* | \s+
        | \?[0-9]* | [$:@\#][0-9A-Za-z_$\u0080-\uffff]* | .
    )}

    # To set one of these would reach outside the folder, affect the whole process, or wait.
    variable fixedPragmas {
        busy_timeout data_store_directory hard_heap_limit lock_proxy_file mmap_size
        soft_heap_limit temp_store temp_store_directory threads
    }

    variable isVacuuming 0

    # The statement that is running: its column names and values in turn.
    variable cells {}
}

proc ::moo::files::statement::guard {db} {
    $db eval "PRAGMA temp_store = MEMORY; PRAGMA hard_heap_limit = [setting -sqlmemory]"
    $db config defensive 1
    $db cache size 0
    $db authorizer [namespace which Authorize]
    $db progress 1000 ::moo::files::isOverdue
    $db function regexp -argcount 2 [namespace which Matches]
}

proc ::moo::files::statement::Authorize {action first second args} {
    variable fixedPragmas
    variable isVacuuming
    set isRefused [switch -- $action {
        SQLITE_ATTACH {
            # VACUUM attaches "", but a name that is computed also comes as "".
            expr {$first ne ":memory:" && !$isVacuuming}
        }
        SQLITE_PRAGMA {expr {[string tolower $first] in $fixedPragmas}}
        SQLITE_FUNCTION {expr {[string tolower $second] in {load_extension fts3_tokenizer}}}
        default {expr {0}}
    }]
    expr {$isRefused ? "SQLITE_DENY" : "SQLITE_OK"}
}

proc ::moo::files::statement::Matches {pattern subject} {
    set seconds [expr {([setting deadline] - [clock milliseconds]) / 1000.0}]
    [setting world] eval -seconds [expr {min(max($seconds, 0.001), 86400)}] \
        -vars [list pattern $pattern subject $subject] {!!pcre_match(subject, pattern, 1, 0)}
}

proc ::moo::files::statement::Refuse {message} {
    throw {SQLITE REFUSED} $message
}

# Each statement as a list of tokens, with its comments made spaces.
proc ::moo::files::statement::divide {db sql} {
    variable token
    set statements {}
    set tokens {}
    set end [string length $sql]
    for {set at 0} {$at < $end} {incr at [string length $word]} {
        if {[isOverdue]} {
            Refuse interrupted
        }
        regexp -start $at $token $sql word
        if {[regexp {^(?:\s|--|/\*)} $word]} {
            lappend tokens " "
        } elseif {$word ne ";" || ![$db complete "[join $tokens ""];"]} {
            lappend tokens $word
        } else {
            lappend statements $tokens
            set tokens {}
        }
    }
    lmap tokens [lappend statements $tokens] {
        if {[string trim [join $tokens ""]] eq ""} {
            continue
        }
        set tokens
    }
}

# The package binds parameters to Tcl variables of any name, such as $::env(HOME). So each is
# renamed to an element of the array `bound`, by the number that SQLite would give it.
proc ::moo::files::statement::Numbered {tokens most} {
    set numbers {}
    set highest 0
    set sql ""
    foreach word $tokens {
        if {![regexp {^[?$:@#]} $word]} {
            append sql $word
            continue
        }
        if {[regexp {^\?0*(\d+)$} $word - number]} {
            if {$number < 1 || $number > $most} {
                Refuse "variable number must be between ?1 and ?$most"
            }
        } elseif {$word ne "?" && [string length $word] == 1} {
            Refuse "unrecognized token: \"$word\""
        } elseif {$word ne "?" && [dict exists $numbers $word]} {
            set number [dict get $numbers $word]
        } else {
            dict set numbers $word [set number [expr {$highest + 1}]]
        }
        if {[set highest [expr {max($highest, $number)}]] > $most} {
            Refuse "too many SQL variables"
        }
        append sql " :bound($number) "
    }
    return $sql
}

# An array keeps only the last of two columns with one name, so each is taken as it is stored.
proc ::moo::files::statement::Collect {arrayName column -} {
    variable cells
    upvar 1 $arrayName row
    lappend cells $column $row($column)
}

# SQLite's own text for a value.
proc ::moo::files::statement::TextOf {value} {
    switch -glob -- [::tcl::unsupported::representation $value] {
        "value is a double *" {regsub {^(-?\d+)(?=e|$)} [format %.15g $value] {\1.0}}
        "value is a bytearray *" {encoding convertfrom utf-8 $value}
        default {set value}
    }
}

# Gives a list of rows, each of column names and texts in turn. `values` is a dict from the number
# of a parameter to its value, and `sizeName` names the count of bytes so far.
proc ::moo::files::statement::run {db tokens values limits sizeName} {
    variable cells {}
    upvar 1 $sizeName size
    set text [join $tokens ""]
    if {[string bytelength $text] > [dict get $limits SQL_LENGTH]} {
        Refuse "statement too long"
    }
    dict for {number value} $values {
        set bound($number) $value
    }
    variable isVacuuming [regexp -nocase {^\s*vacuum(\s+\w+)?\s*$} $text]
    trace add variable row write [namespace which Collect]
    set rows {}
    try {
        $db eval [Numbered $tokens [dict get $limits VARIABLE_NUMBER]] row {
            # Before the first row, the package stores the names of the columns.
            set taken [lrange $cells [expr {[llength $rows] == 0 ? 2 : 0}] end]
            set cells {}
            if {[llength $taken] / 2 > [dict get $limits COLUMN]} {
                Refuse "too many columns in result set"
            }
            set texts {}
            foreach {column value} $taken {
                set text [TextOf $value]
                set bytes [string bytelength $text]
                if {$bytes > [dict get $limits LENGTH]} {
                    Refuse "string or blob too big"
                }
                checkSize [incr size \
                    [expr {$bytes + [string length $column] + 2 * $::moo::files::itemBytes}]]
                lappend texts $column $text
            }
            lappend rows $texts
        }
    } finally {
        set isVacuuming 0
        set cells {}
    }
    return $rows
}
