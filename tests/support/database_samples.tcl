# Small databases of each format, for the tests and the fuzzer.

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

# #4 is pending finalization, #5 is a fork's `this`, #6 is in a suspended task and #7 in a waif.
# #8 is first met in #7, so it is in a second batch; those two hold each other.
set anonymous [fixture {
    ** LambdaMOO Database, Format Version 17 **|1|3
    3 values pending finalization|12|4|12|-1|13|c 0|2|3|1|-1|.
    0 clocks
    1 queued tasks|0 1 1900000000 71|0|-111|12|5|12|5|1|-1 -7 -8 3 -9 3 94371842 -10 140
    No|More|Parse|Infos|own|own|1 variables|this|12|5|$log = {@$log, this:own()};|.
    1 suspended tasks|1900000001 72 0|0|10|0|0 -1 0 50|language version 17|suspend();|.
    1 variables|z|12|6|0 rt_stack slots in use
    0|-111|12|6|1|2|1|-1 -7 -8 3 -9 3 2 -10 1|No|More|Parse|Infos|wait|wait|6|3 0 1
    0 interrupted tasks|0 active connections with listeners
    4
    #0|System|16|3|1|-1|10|0|4|0|1|-1|4|0|0|2|log|held|2|4|0|3|1
    4|3|13|c 1|2|3|1|0|12|7|-1|.|12|-1|10|1|12|7|2|by key|3|1
    #1|Root|144|3|1|-1|10|0|4|0|1|-1|4|1|1|2|0|1|next|1|0|0|3|1
    #2|Class|400|3|1|-1|10|0|4|0|1|1|4|0|2|recycle|3|173|-1|:recycle|3|173|-1|1|:item
    2|0|0|3|1|5|3|1
    #3|Wizard|7|3|1|-1|10|0|4|0|1|-1|4|0|0|0|0
    4
    #4|pending|0|3|1|-1|0|0|4|0|1|2|4|0|0|0|2|5|3|1|5|3|1
    #5|forked|0|3|1|-1|0|0|4|0|1|-1|4|0|1|own|3|173|-1|1|mine|1|2|its own|3|1
    #6|waiting|0|3|1|-1|0|0|4|0|1|2|4|0|0|0|2|5|3|1|5|3|1
    #7|first|0|3|1|-1|0|0|4|0|1|1|4|0|0|0|1|12|8|3|1
    1
    #8|second|0|3|1|-1|0|0|4|0|4|1|1|2|4|0|0|0|2|9|0.5|3|1|12|7|3|1
    0
    3|#2:0|$log = {@$log, this.name};|.|#2:1|$log = {@$log, "waif"};|.|#5:0|return this.mine;|.
}]

# One world as a format from 5 to 17 has it. From 13 on, #0.things has an anonymous object.
proc stunt {format} {
    set since {{first text} {expr {[uplevel 1 {set format}] >= $first ? $text : ""}}}
    set frame [string cat 0|-111| [apply $since 11 1|2|] [apply $since 13 1|1|] \
        [apply $since 16 1|] {2 -7 -8 3 -9 3 1 -10 1|No|More|Parse|Infos|greet|greet|}]
    set stack [string cat [apply $since 6 10|0|] {0 -1 0 50|language version 5|suspend();|.|} \
        {1 variables|z|2|kept|0 rt_stack slots in use|} $frame {6|3 0 1|}]
    set tasks [string cat {0 clocks|1 queued tasks|0 4 1900000000 71|} $frame \
        {1 variables|x|0|12|#2.name = tostr(x);|.|1 suspended tasks|1900000001 72 0|0|} $stack \
        [apply $since 10 "0 interrupted tasks|"] {1 active connections with listeners|3 0|}]
    set moved [apply $since 15 10|0|]
    set objects [string cat \
        "#0|System|16|3|1|-1|${moved}4|0|1|-1|4|0|0|1|things|1|" \
        [expr {$format >= 13 ? "12|5|" : "10|1|2|key|9|2.5|"}] 3|1| \
        "#1|Root|144|3|1|-1|${moved}4|0|1|-1|4|2|1|2|1|3|1|greet|3|173|-1|1|colour|1|2|grey|3|5|" \
        "#2|Room|0|3|1|-1|${moved}4|1|1|3|4|1|1|1|4|0|0|0|1|2|blue|3|5|" \
        "#3|Wizard|7|3|1|2|${moved}4|0|1|1|4|0|0|0|1|5|3|5|" \
        [expr {$format == 17 ? "# 4" : "#4"}] " recycled|"]
    set header "** LambdaMOO Database, Format Version $format **|"
    set program {#1:0|return "hello " + this.name;|.|}
    if {$format < 13} {
        return "${header}5|1|0|1|3|$objects$program$tasks"
    }
    string cat $header "1|3|0 values pending finalization|${tasks}5|$objects" \
        "1|#5|nameless|0|3|1|-1|${moved}4|0|1|1|4|0|0|0|1|5|3|5|0|1|$program"
}
