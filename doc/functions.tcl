# Prints functions.md from the table of built-in functions:
#     TCLLIBPATH=build tclsh doc/functions.tcl >doc/functions.md

package require moo

# Such as "index(subject, what [, case_matters, skip])".
proc synopsis {name parameters} {
    set least [moo eval -vars [list name $name] {function_info(name)[2]}]
    set words [regexp -all -inline {\{[^\}]*\}|[^, ]+} $parameters]
    set required [join [lrange $words 0 $least-1] {, }]
    set optional [join [lrange $words $least end] {, }]
    if {$optional ne ""} {
        append required [expr {$least > 0 ? " \[, $optional\]" : "\[$optional\]"}]
    }
    return "${name}($required)"
}

puts "# Built-in functions

<!-- doc/functions.tcl prints this page. To change it, edit the tables of built-in functions. -->

Arguments in square brackets are optional."

dict for {title rows} [moo::Reference] {
    puts "\n## $title\n"
    if {[lindex $rows 1] eq ""} {
        puts "These compile, and raise `E_INVARG` when called, unless the host supplies one with"
        puts "`function` (see \[worlds.md\](worlds.md)). The number and types of the arguments are"
        puts "checked first, and so is the wizard bit where the server asks for it. The first call"
        puts "of each in a world goes to `-log`, even if the error is caught."
        puts "\[files.md\](files.md) shows how to supply the `file_` and `sqlite_` ones.\n"
        set names [join [lmap name [dict keys $rows] {string cat ` $name `}] {, }].
        puts [join [regexp -all -inline {\S.{0,97}[,.](?= |$)} $names] \n]
        continue
    }
    puts "| function | meaning |\n| --- | --- |"
    dict for {name summary} $rows {
        regexp {^\(([^)]*)\) (.*)$} $summary -> parameters meaning
        puts "| `[synopsis $name $parameters]` | [string map {| \\|} $meaning] |"
    }
}
