# Two small databases, and helpers for the tests that load and save them.

source [file join [file dirname [info script]] common.tcl]

set cores [file join [file dirname $root] shared cores]
testConstraint cores [file isdirectory $cores]

set folder [makeDirectory databases-[pid]]
set in [file join $folder in.db]
set out [file join $folder out.db]

# In the fixtures a bar ends a line, and so does a line's end.
proc fixture {text} {
    regsub -all {\n\s*} [string trim $text] | text
    return $text|
}

proc bytesOf {fixture} {
    string map {| \n} $fixture
}

# Replaces pieces of a fixture, each of which must be there exactly once.
proc edited {fixture args} {
    foreach {old new} $args {
        set first [string first $old $fixture]
        if {$first < 0 || $first != [string last $old $fixture]} {
            error "the fixture does not have \"$old\" exactly once"
        }
        set fixture [string map [list $old $new] $fixture]
    }
    return $fixture
}

set lambda [fixture {
    ** LambdaMOO Database, Format Version 4 **|5|2|0|1|3
    #0|System||16|3|-1|-1|-1|1|-1|2|0|1|things
    2|4|5|0|7|2|text|1|3|3|3|9|2.5|3|1|5|3|5
    #1|Root||144|3|-1|-1|-1|-1|0|-1|2|greet|3|173|-1|blank|3|13|-2|1|colour
    1|2|grey|3|5
    #2|Room||0|3|-1|3|-1|1|-1|3|0|0|1|2|blue|3|5
    #3|Wizard||7|3|2|-1|-1|1|-1|-1|1|broken|3|173|-1|0|1|5|3|5
    #4 recycled
    #1:0|return  "hello " + this.name;|.
    #3:0|return (;|.
    1 clocks|1 2 3
    1 queued tasks|0 4 1900000000 71|1|2|2 -7 -8 3 -9 3 1 -10 8|a|b|c|d|greet|greet
    2 variables|x|0|12|y|6|y = x;|.
    1 suspended tasks|1900000001 72 0|0|0 -1 0 50|language version 4|suspend();|.
    1 variables|z|2|.|2 rt_stack slots in use|7|1|8|9
    0|-111|3 -7 -8 3 -9 3 1 -10 1|No|More|Parse|Infos|greet|greet|6|3 2 1
    call_function|bf_call_function data: fname = move|bf_move data: what = 2, where = 3
    1 active connections with listeners|3 0
}]

set toast [fixture {
    ** LambdaMOO Database, Format Version 17 **|1|3
    1 values pending finalization|13|c 0|-1|3|0|-1|.
    0 clocks
    1 queued tasks|0 4 1900000000 71|0|-111|1|2|1|1|0|2 -7 -8 3 -9 3 1 -10 1
    No|More|Parse|Infos|greet|greet|3 variables|true|14|1|x|0|12|y|6|y = x;|.
    1 suspended tasks|1900000001 72 0|0|10|0|0 -1 0 50|language version 17|suspend();|.
    1 variables|z|13|c 1|5|3|2|1|2|held|-1|.|0 rt_stack slots in use
    0|-111|1|3|1|1|1|3 -7 -8 3 -9 3 1 -10 1|No|More|Parse|Infos|greet|greet|6|3 0 1
    1 interrupted tasks|73 waiting for tea|10|0|0 -1 0 50|language version 17|suspend();|.
    0 variables|0 rt_stack slots in use
    0|-111|1|3|1|1|1|3 -7 -8 3 -9 3 1 -10 1|No|More|Parse|Infos|greet|greet|6|3 0 1
    1 active connections with listeners|3 0
    6
    #0|System|16|3|1|-1|10|0|4|0|1|1|4|0|0|2|things|waifs
    4|10|2|0|9000000000|14|1|2|key|3|140591459467267|3|1
    4|2|13|r 1|.|13|r 1|.|3|1|5|3|5|5|3|1
    #1|Root|144|3|1|-1|0|0|4|0|1|-1|4|3|1|0|1|2|1|3|2|greet|3|173|-1|new|3|173|-1|2|colour|:size
    2|2|grey|3|5|0|1|3|1
    #2|Room|0|3|1|-1|10|0|4|1|1|3|4|1|1|1|4|1|1|5|0|1|:shape|3|2|round|3|1|2|blue|3|5|5|3|1
    #3|Wizard|7|3|1|2|10|1|2|time|0|1700000000|4|0|1|1|4|1|1|5|0|1|hat|3|2|tall|3|1|5|3|5|5|3|1
    # 4 recycled
    #5|Both|0|3|1|-1|10|0|4|0|4|2|1|2|1|3|4|0|0|0|4|5|3|1|2|green|3|5|5|3|1|2|flat|3|1
    0
    2|#1:0|return  "hello " + this.name;|.|#1:1|return new_waif();|.
}]

# Each of these two replaces the world `w`.
proc loadBytes {bytes args} {
    # Some file systems write to the disk at once when a file is overwritten, but not a new one.
    file delete $::in
    putBytes $::in $bytes
    loadFile $::in {*}$args
}

proc loadFile {path args} {
    dropWorld
    moo world create ::w -load $path {*}$args
}

proc loadFixture {fixture args} {
    loadBytes [bytesOf $fixture] {*}$args
}

proc dropWorld {} {
    if {[llength [info commands ::w]] > 0} {
        w destroy
    }
}

proc freshWorld {args} {
    dropWorld
    moo world create ::w {*}$args
}

# What `w` saves, written as a fixture is.
proc saved {args} {
    w save $::out {*}$args
    string map {\n |} [getBytes $::out]
}

# The error code and the message, less its beginning; "ok" if there is no error.
proc failure {script} {
    try {
        uplevel 1 $script
        return ok
    } on error {message options} {
        regsub {^cannot (?:load|save) "[^"]*": } $message "" message
        list [dict get $options -errorcode] $message
    }
}

proc leftovers {} {
    glob -nocomplain -tails -directory $::folder *.tmp
}

# Leaves the ToastStunt fixture in `w`, and nothing in the folder but an old `$out`.
proc prepare {} {
    foreach path [glob -nocomplain -directory $::folder *] {
        file delete -force $path
    }
    loadFixture $::toast
    putBytes $::out old
}

proc finishTests {} {
    dropWorld
    removeDirectory databases-[pid]
    cleanupTests
}
