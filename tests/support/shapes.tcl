# Verbs that can be made as deep or as wide as is wanted, and ways to set them.

source [file join [file dirname [info script]] database.tcl]

# Each has a beginning, what opens a level, what is innermost, what closes a level, and an end.
set shapes {
    not {{x = 1; return } ! x {} ;}
    minus {{x = 1; return } - x {} ;}
    negative {{return } ! -5 {} ;}
    sum {{return } {} 1 { + 1} ;}
    power {{return } {1 ^ } 1 {} ;}
    difference {{return } {1 - (} -1 ) ;}
    logic {{return } {} 1 { && 2} ;}
    otherwise {{return } {0 ? 0 | (} 1 ) ;}
    then {{return } {1 ? } 2 { | 0} ;}
    condition {{return } ( 1 { ? 1 | 0)} ;}
    catch {{return } ` {1 / 0} { ! ANY'} ;}
    fallback {{return } {`1 / 0 ! E_DIV => } 7 ' ;}
    assignment {{return } {x = } 3 {} ;}
    index {{x = {1}; return } x\[ $ \] ;}
    holder {{x = "a"; return } ( x { + "")[1]} ;}
    call {{return } {max(0, } 1 ) ;}
    scatter {{return } {{?x} = } {{1}} {} ;}
    property {{return `} this.( {"name"} ) { ! ANY';}}
    verb {{return `} {this:(verb + "?")(1, } 1 ) { ! ANY';}}
    if {{} {if (1) } {return !!!-1;} { endif} {}}
    elseif {{} {if (0) elseif (1) } {return 1;} { endif} {}}
    range {{} {for i in [1..1] } {return 1;} { endfor} {}}
    while {{} {while x (1) } {return 1;} { endwhile} {}}
    except {{} {try 1 / 0; except (E_PERM) except (ANY) } {return 1;} { endtry} {}}
    finally {{} {try finally } {return 1;} { endtry} {}}
    targets {"\{a" {, ?b} {} {} "\} = \{1\}; return a;"}
    arms {{try 1 / 0; } {except (E_PERM) } {except (E_DIV) return 1;} {} { endtry}}
}

proc shaped {name count} {
    lassign [dict get $::shapes $name] first opener middle closer last
    string cat $first [string repeat $opener $count] $middle [string repeat $closer $count] $last
}

# A world whose #0 is a wizard.
proc wizardWorld {} {
    loadFixture [fixture {
        ** LambdaMOO Database, Format Version 4 **|1|0|0|1|0
        #0|Wizard||7|0|-1|-1|-1|-1|-1|-1|0|0|0|0 clocks|0 queued tasks|0 suspended tasks
    }]
}

# Gives #0 the verb if need be. The result is that of set_verb_code().
proc setVerb {name code} {
    w eval -vars [list name $name code:list [split $code \n]] {
        if (!(name in verbs(#0)))
            add_verb(#0, {#0, "rxd", name}, {"this", "none", "this"});
        endif
        return set_verb_code(#0, name, code);
    }
}

# The largest count below 1,024 for which `make`, given it, makes code that a verb may have.
proc largest {make} {
    set count 0
    for {set step 512} {$step > 0} {set step [expr {$step / 2}]} {
        if {[setVerb trial [{*}$make [expr {$count + $step}]]] eq {}} {
            incr count $step
        }
    }
    w eval {delete_verb(#0, "trial")}
    return $count
}

# A shape inside loops that keep 240 values pending, one of which has a `break`.
proc crowded {name count} {
    string cat [string repeat {for i in [1..1] } 120] {if (0) break; endif } \
        [shaped $name $count] [string repeat { endfor} 120]
}

# A shape so far down in `elseif` clauses that a server's parser overflows before ours does.
proc buried {name count} {
    string cat [string repeat {if (0) elseif (1) } 905] [shaped $name $count] \
        [string repeat { endif} 905]
}
