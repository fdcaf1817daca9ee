# Writes objects, text and values as MOO expressions for a patch. `side` is the world that they are
# from, old or new.

namespace eval ::moo::patching {
    # An expression longer than this is made in a statement of its own, so that the runner can pause
    # between them and no parser meets deep nesting.
    variable mostCharacters 400
}

# An object that has a $name, or that the patch creates or recycles, is in the runner's list `o`.
proc ::moo::patching::Reference {side object} {
    variable job
    set isListed [expr {[dict exists $job(removed) $object]
        || [Exists $side $object] && ([dict exists $job(names) $object]
            || [dict exists $job(added) $object])}]
    expr {$isListed ? [Entry $object] : $object}
}

proc ::moo::patching::Entry {object} {
    variable job
    if {![dict exists $job(table) $object]} {
        dict set job(table) $object [expr {[dict size $job(table)] + 1}]
    }
    return "o\[[dict get $job(table) $object]\]"
}

# The same for an object that has to be valid on the server.
proc ::moo::patching::Needed {object} {
    variable job
    if {![Exists old $object] && ![Exists new $object]} {
        return $object
    }
    dict set job(needed) $object 1
    Entry $object
}

proc ::moo::patching::Text {text} {
    Quoted \"[string map {\\ \\\\ \" \\\"} $text]\"
}

# Takes a string literal, and spells out the characters that code or a connection cannot hold.
proc ::moo::patching::Quoted {literal} {
    variable job
    if {![regexp {[^\t -~]} $literal]} {
        return $literal
    }
    if {[string first \0 $literal] >= 0} {
        return [Refuse "it holds a null character"]
    }
    if {$job(old,isLambda)} {
        if {$job(isTyped) || [string first \n $literal] >= 0} {
            Refuse "it holds a character that LambdaMOO takes from no connection"
        }
        return $literal
    }
    set spellings {}
    foreach character [lsort -unique [regexp -all -inline {[\x01-\x08\n-\x1F\x7F]} $literal]] {
        lappend spellings $character "\", chr([scan $character %c]), \""
    }
    if {$job(isTyped)} {
        foreach run [lsort -unique -decreasing [regexp -all -inline {[^\0-\x7F]+} $literal]] {
            lappend spellings $run "\", [Accented $run], \""
        }
    }
    expr {$spellings eq "" ? $literal : "tostr([string map $spellings $literal])"}
}

# ToastStunt drops all but ASCII from what is typed, and its strings are bytes. Here they are
# characters, and arrive as they were sent.
proc ::moo::patching::Accented {text} {
    variable job
    set encoding [$job(old) cget -encoding]
    set bytes [encoding convertto $encoding $text]
    if {[encoding convertfrom $encoding $bytes] ne $text} {
        Refuse "it holds a character that $encoding does not have"
    }
    binary scan $bytes cu* codes
    return "equal(\"\u00E9\", chr(233)) ? \"$text\" | chr([join $codes {, }])"
}

# A line of a verb, in which the number of an object that the patch creates becomes the server's.
proc ::moo::patching::CodeLine {side line} {
    variable job
    set pieces {}
    set text ""
    if {$side eq "old" || [string first # $line] < 0} {
        return [Text $line]
    }
    foreach token [regexp -all -inline {"(?:[^"\\]|\\.)*"|#\d+|[^"#]+|.} $line] {
        if {[dict exists $job(added) $token]} {
            lappend pieces [Text $text] [Entry $token]
            set text ""
        } else {
            append text $token
        }
    }
    expr {$pieces eq "" ? [Text $text] : "tostr([join [list {*}$pieces [Text $text]] {, }])"}
}

# Has an expression computed before the step that is being written, and returns what stands for it.
proc ::moo::patching::Spill {expression} {
    variable job
    set part "parts\[[incr job(partCount)]\]"
    lappend job(spilled) "$part = $expression;" PAUSE
    return $part
}

# Joins expressions into runs that are each about as long as one may be.
proc ::moo::patching::Runs {items} {
    variable mostCharacters
    set runs {}
    set run ""
    foreach item $items {
        if {[string length $run] > $mostCharacters} {
            lappend runs $run
            set run ""
        }
        append run [expr {$run eq "" ? "" : ", "}] $item
    }
    lappend runs $run
}

proc ::moo::patching::ListOf {items} {
    variable job
    variable mostCharacters
    set runs [lassign [Runs $items] first]
    if {[string length $first] <= $mostCharacters} {
        return "{$first}"
    }
    set part [Spill "{$first}"]
    foreach run $runs {
        lappend job(spilled) "$part = {@$part, $run};" PAUSE
    }
    return $part
}

proc ::moo::patching::MapOf {items} {
    variable job
    variable mostCharacters
    set runs [lassign [Runs [lmap {key value} $items {string cat $key " -> " $value}]] first]
    if {[string length $first] <= $mostCharacters} {
        return "\[$first\]"
    }
    set part [Spill "\[$first\]"]
    foreach run $runs {
        lappend job(spilled) "for value, key in (\[$run\]) $part\[key\] = value; endfor" PAUSE
    }
    return $part
}

# Takes a literal as `moo diff` gives it.
proc ::moo::patching::Value {side literal} {
    variable job
    set depth 0
    set items(0) {}
    foreach token [regexp -all -inline {"(?:[^"\\]|\\.)*"|->|[][{}<]|[-+#.\w]+} $literal] {
        if {$job(old,isLambda) && $token in {\[ true false}} {
            return [Refuse "LambdaMOO has no maps or booleans"]
        }
        switch -glob -- $token {
            \"* {lappend items($depth) [Quoted $token]}
            \{ - \\[ {set items([incr depth]) {}}
            \} - ] {
                set whole [[expr {$token eq "\]" ? "MapOf" : "ListOf"}] $items($depth)]
                lappend items([incr depth -1]) $whole
            }
            < {return [Refuse "it holds a waif or an anonymous object"]}
            -> {}
            \#* {lappend items($depth) [Reference $side $token]}
            default {lappend items($depth) $token}
        }
    }
    lindex $items(0) 0
}
