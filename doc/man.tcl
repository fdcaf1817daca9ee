# usage: tclsh man.tcl version folder page.md ...
#
# Makes man pages of the Markdown that this folder uses: moosh(1), moo-NAME(n) for every other
# page, and moo(n), which leads to them all.

# The columns left for a table on a terminal of 80, and those between two of its cells.
set tableWidth 70
set cellGap 3

# The name and the section of a Markdown file's man page.
proc pageOf {path} {
    set name [file rootname [file tail $path]]
    expr {$name eq "moosh" ? {moosh 1} : [list moo-$name n]}
}

# Unescaped, a formatter turns the punctuation of code into typographer's marks.
proc escape {text} {
    set text [string map {\\ \\e - \\- ' \\(aq ` \\(ga ^ \\(ha ~ \\(ti \" \\(dq} $text]
    foreach character [lsort -unique [regexp -all -inline {[^\u0000-\u007f]} $text]] {
        set text [string map [list $character [format {\[u%04X]} [scan $character %c]]] $text]
    }
    return $text
}

# Keeps a line of text from being taken for a request, or for a part of a table's frame.
proc guard {line} {
    regsub {^(?=[._=]|T[\{\}])} $line {\\\&}
}

# Lets a line end within a word that might be wider than the line.
proc breakable {text} {
    regsub -all {\S{30}(?=\S{10})} $text &\u0000 text
    string map {\0 \\:} [escape $text]
}

proc link {label target font} {
    set text [inline $label $font]
    if {[regexp {^([\w-]+\.md)(?:#|$)} $target -> path]} {
        lassign [pageOf $path] name section
        set reference "\\fB[escape $name]\\f${font}($section)"
        return [expr {[string trim $label `] in [list $path $name] ? $reference
            : "$text (see $reference)"}]
    }
    if {[regexp {^[a-z]+://} $target]} {
        return "$text <[breakable $target]>"
    }
    return $text
}

# Code, links and emphasis within a line that is otherwise in this font.
proc inline {text {font R}} {
    set start {`+|\\[[:punct:]|<>`]|!?\[|\*\*?(?=[^\s*])}
    set result ""
    while {[regexp -indices $start $text found]} {
        set mark [string range $text {*}$found]
        append result [escape [string range $text 0 [lindex $found 0]-1]]
        set text [string range $text [lindex $found 1]+1 end]
        if {[string match `* $mark] && [regexp "^(.*?)${mark}(?!`)" $text whole code]} {
            regexp {^ (.*) $} $code -> code
            append result \\fB [breakable $code] \\f$font
        } elseif {[string index $mark end] eq "\[" && [string index $mark 0] ne "\\"
                && [regexp {^((?:`[^`]*`|[^]`[])*)\]\(([^)\s]+)\)} $text whole label target]} {
            # A reference must not come between a word and its ending.
            regexp {^'s\M|^} [string range $text [string length $whole] end] ending
            append whole $ending
            append result [link $label$ending $target $font]
        } elseif {$mark in {* **}
                && [regexp "^((?:`\[^`]*`|\[^*`])+)[string map {* \\*} $mark]" $text whole words]} {
            set inner [expr {$mark eq "*" ? "I" : "B"}]
            append result \\f$inner [inline $words $inner] \\f$font
        } else {
            set whole ""
            append result [escape [string trimleft [string index $mark 0] \\][
                string range $mark 1 end]]
        }
        set text [string range $text [string length $whole] end]
    }
    append result [escape $text]
}

proc printedWidth {roff} {
    string length [regsub -all {\\(?:\(..|\[\w+\]|.)} [regsub -all {\\f.|\\[&:]} $roff ""] x]
}

proc cells {line} {
    regsub -all {^\||\|$} [string map {\\| \0} [string trim $line]] "" line
    lmap cell [split $line |] {string map {\0 |} [string trim $cell]}
}

proc columnWidth {rows column} {
    tcl::mathfunc::max {*}[lmap row $rows {printedWidth [inline [lindex $row $column]]}]
}

proc fitsTerminal {rows} {
    set total -$::cellGap
    for {set column 0} {$column < [llength [lindex $rows 0]]} {incr column} {
        incr total [expr {[columnWidth $rows $column] + $::cellGap}]
    }
    expr {$total <= $::tableWidth}
}

proc gridTable {headings rules rows} {
    set columns [lmap rule $rules {expr {[string match -*: $rule] ? "r" : "l"}}]
    # Without nokeep, groff warns of any row that happens to fall at the end of a page.
    set lines [list .PP .TS "nokeep;" "$columns." \
        [join [lmap cell $headings {string cat \\fI [inline $cell I] \\fR}] \t] _]
    foreach row $rows {
        lappend lines [join [lmap cell $row {string cat \\& [inline $cell]}] \t]
    }
    lappend lines .TE
}

# The second column wraps beside the first, or below a cell that is too wide for that.
proc pairTable {headings rows} {
    set indent [expr {[columnWidth [list $headings {*}$rows] 0] + $::cellGap}]
    set isNarrow [expr {$indent <= $::tableWidth / 2}]
    set request [expr {$isNarrow ? ".TP $indent" : ".TP 12"}]
    set lines [list $request {*}[lmap cell $headings {string cat \\fI [inline $cell I] \\fR}]]
    if {$isNarrow} {
        lappend lines ".PD 0"
    }
    foreach row $rows {
        lappend lines $request "\\&[inline [lindex $row 0]]" "\\&[inline [lindex $row 1]]"
    }
    lappend lines .PD
}

# Each row is a paragraph under its first cell, and each other cell bears its heading.
proc recordTable {headings rows} {
    set cells [concat {*}[lmap row $rows {lrange $row 1 end}]]
    set areFigures [expr {[lsearch -regexp $cells {.{13}}] < 0}]
    set between [expr {$areFigures ? "; " : "\n.br\n"}]
    foreach row $rows {
        set body [lmap heading [lrange $headings 1 end] cell [lrange $row 1 end] {
            if {$cell eq ""} {
                continue
            }
            string cat \\fI [inline $heading I] ":\\fR " [inline $cell]
        }]
        lappend lines ".TP 4" "\\&[inline [lindex $row 0]]" "\\&[join $body $between]"
    }
    return $lines
}

proc table {lines} {
    set rows [lassign [lmap line $lines {cells $line}] headings rules]
    if {[fitsTerminal [list $headings {*}$rows]]} {
        return [gridTable $headings $rules $rows]
    }
    expr {[llength $headings] == 2 ? [pairTable $headings $rows] : [recordTable $headings $rows]}
}

proc example {lines} {
    set lines [split [string trim [join $lines \n] \n] \n]
    list .PP ".RS 4" .EX {*}[lmap line $lines {guard [escape $line]}] .EE .RE
}

proc prose {lines} {
    guard [inline [join [lmap line $lines {string trim $line}]]]
}

# Removes and returns the first of the caller's lines, for as long as they match.
proc take {pattern} {
    upvar 1 lines lines
    set count [lsearch -not -regexp $lines $pattern]
    set count [expr {$count < 0 ? [llength $lines] : $count}]
    set taken [lrange $lines 0 $count-1]
    set lines [lrange $lines $count end]
    return $taken
}

proc outdent {lines count} {
    lmap line $lines {regsub "^ {0,$count}" $line ""}
}

proc item {mark lines} {
    set tag [expr {$mark in {- *} ? "\\(bu 2" : "$mark 4"}]
    set rest [lassign [blocks $lines] - text]
    list ".IP $tag" $text {*}[expr {$rest eq "" ? "" : [list .RS {*}$rest .RE]}]
}

proc blocks {lines} {
    set roff {}
    while {[llength $lines] > 0} {
        set lines [lassign $lines line]
        switch -regexp -matchvar match -- $line {
            {^\s*$} - {^<!--.*-->$} {}
            {^```} {
                lappend roff {*}[example [take {^(?!```)}]]
                set lines [lrange $lines 1 end]
            }
            {^    } {
                lappend roff {*}[example [outdent [list $line {*}[take {^(    |$)}]] 4]]
            }
            {^(#+) +(.*)} {
                set request [expr {[string length [lindex $match 1]] > 2 ? ".SS" : ".SH"}]
                lappend roff "$request \"[inline [lindex $match 2] B]\""
            }
            {^\|} {
                lappend roff {*}[table [list $line {*}[take {^\|}]]]
            }
            {^([-*]|\d+\.) +} {
                set indent [string length [lindex $match 0]]
                lappend roff {*}[item [lindex $match 1] \
                    [list [string range $line $indent end] {*}[outdent [take {^( |$)}] $indent]]]
            }
            default {
                lappend roff .PP [prose [list $line {*}[take {^(?!$|```|#+ |\||[-*] |1\. )}]]]
            }
        }
    }
    return $roff
}

proc writePage {name section summary lines} {
    if {![string match "## *" [lsearch -inline -regexp $lines {\S}]]} {
        set lines [linsert $lines 0 "## DESCRIPTION"]
    }
    # The first line asks man for tbl. Code must be neither hyphenated nor spread out.
    set roff [join [list {'\" t} \
        ".TH [escape $name] $section $::date \"moo $::version\" \"MOO for Tcl\"" \
        ".nr HY 0" ".ds AD l" .nh ".ad l" \
        ".SH NAME" "[escape $name] \\- [inline $summary]" {*}[blocks $lines]] \n]
    regsub -all -line {^(\.S[HS] .*)\n\.PP$} $roff {\1} roff

    file mkdir [file join $::folder man$section]
    set channel [open [file join $::folder man$section $name.$section] w]
    chan configure $channel -translation lf
    puts $channel $roff
    close $channel
}

if {$argc < 3} {
    puts stderr "usage: tclsh man.tcl version folder page.md ..."
    exit 2
}
set paths [lassign $argv version folder]
set changed [tcl::mathfunc::max {*}[lmap path $paths {file mtime $path}]]
if {[info exists env(SOURCE_DATE_EPOCH)]} {
    set changed $env(SOURCE_DATE_EPOCH)
}
set date [clock format $changed -format %Y-%m-%d -gmt 1]

set index {
    "`package require moo`"
    ""
    "The package runs the MOO language on Tcl's own values, and gives Tcl multiple, scattering"
    "and nested assignment. These pages describe it."
    "## PAGES"
    "| page | subject |"
    "| --- | --- |"
}
foreach path $paths {
    set channel [open $path]
    chan configure $channel -encoding utf-8
    set lines [lassign [split [read $channel] \n] first]
    close $channel
    if {![regexp {^# +(.+)} $first -> title]} {
        puts stderr "$path: the first line should be \"# Title\""
        exit 1
    }
    lassign [pageOf $path] name section
    if {$title eq "moosh"} {
        set title "Run, check, format and serve MOO code"
    }
    writePage $name $section $title [list {*}$lines "## SEE ALSO" "`moo`(n)"]
    lappend index "| `$name`($section) | $title |"
}
writePage moo n "The MOO language and its assignments, for Tcl" $index
