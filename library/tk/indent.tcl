# How far a line of MOO code is indented, judged from the line above it.

namespace eval ::moo::tk::indent {
    variable step 2
    variable openers {if for while fork try}
    variable dividers {else elseif except finally}
    variable closers {endif endfor endwhile endfork endtry}
}

proc ::moo::tk::indent::of {line} {
    regexp {^[ \t]*} $line blanks
    string length [string map {\t "        "} $blanks]
}

proc ::moo::tk::indent::wanted {above line} {
    variable closers
    variable openers
    variable step
    set depth [expr {[EndsBlock $above] - [EndsBlock $line]}]
    foreach token [moo tokens $above] {
        set word [Keyword $above $token]
        incr depth [expr {($word in $openers) - ($word in $closers)}]
    }
    expr {max(0, [of $above] + $step * $depth)}
}

# Whether the line so far is, or has just ceased to be, a word that moves it to the left.
proc ::moo::tk::indent::isElectric {line} {
    variable closers
    variable dividers
    regexp -nocase "^\\s*([join [concat $closers $dividers] |])\\w?$" $line
}

proc ::moo::tk::indent::EndsBlock {line} {
    variable closers
    variable dividers
    expr {[Keyword $line [lindex [moo tokens $line] 0]] in [concat $closers $dividers]}
}

proc ::moo::tk::indent::Keyword {line token} {
    lassign $token kind first last
    expr {$kind eq "keyword" ? [string tolower [string range $line $first $last]] : ""}
}
