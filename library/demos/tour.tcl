# A short tour: MOO code on Tcl's values, then MOO's assignments as Tcl commands.

package require moo

# Shows each line of a script and what it gives.
proc tour {title script} {
    puts "\n$title\n"
    foreach line [split [string trim $script] \n] {
        puts "  % [string trim $line]"
        try {
            uplevel #0 $line
        } on ok result - trap MOO result {
            puts "  [string map {\n "\n  "} $result]"
        }
    }
}

tour "MOO runs on Tcl's values" {
    moo eval {l = {1, 2, 3}; l[2..1] = {10, "a b"}; l}
    moo eval -vars {n:int 4 who Ada} {tostr(who, " has ", n + 1)}
    moo eval -literal {{first, ?second = #0, @rest} = {"1"}; ["got" -> {first, second, rest}]}
    set l {1 2 3}; moo eval -upvar l:list:int {l[2..$] = {7};}; set l
}

tour "Errors say what to fix" {
    moo eval -vars {n 4} {n + 1}
    moo eval {x = (1 + ;}
    moo eval -ticks 1000 {while (1) endwhile}
}

tour "Tcl gets multiple and scattering assignment" {
    mset x 3 y 4; mset x $y y $x; list $x $y
    scatter {GET /index} method path {?version 1.1} @headers; list $path $version
    moo proc area {width {?height = {$width}}} {expr {$width * $height}}; area 7
}

tour "Assign to the command that would read the value" {
    set config {ports {80 443}}; moo assign {lindex [dict get $config ports] end} 8443; set config
    set s FOOBAR; moo each c &codes s {incr c 32}; set s
    moo define port -type integer 80; moo assign port http
    moo or {dict keys $config host} {string cat localhost}
}
