# What Tab offers at the console. It reads properties, but runs no verb.

::moo::shell::use commands
::moo::shell::use scope
::moo::shell::use session

namespace eval ::moo::shell::completion {
    namespace path {::moo::shell ::moo::shell::session}
    variable builtInProperties {name owner location contents programmer wizard r w f}
}

# The word at the end of the text, followed by the names that begin with it.
proc ::moo::shell::completion::choices {text} {
    regexp {[\w@-]*$} $text verb
    regexp {\w*$} $text word
    set before [string range $text 0 end-[string length $word]]
    set beforeVerb [string range $text 0 end-[string length $verb]]
    set receiver {((?:\$\w+|#\d+|\m[a-zA-Z_]\w*)(?:\.\w+)*)}
    try {
        if {[regexp "$receiver:\$" $beforeVerb -> expression]} {
            set word $verb
            set names [Verbs [::moo::shell::scope::evaluate $expression]]
        } elseif {[regexp "$receiver\\.\$" $before -> expression]} {
            variable builtInProperties
            set names [Properties [::moo::shell::scope::evaluate $expression]]
            lappend names {*}$builtInProperties
        } elseif {[string index $before end] eq "\$"} {
            set names [Properties #0]
        } elseif {[regexp {^\s*/$} $before]} {
            set names [::moo::shell::commands::names]
        } elseif {[IsCommandVerb $beforeVerb]} {
            set word $verb
            set names [CommandVerbs]
        } else {
            set names [concat me here [dict keys [::moo::shell::scope::variables]] [Functions] \
                [if {[string is space $before]} ::moo::shell::commands::names]]
        }
    } trap MOO {} {
        set names {}
    }
    list $word {*}[lsort -unique [lmap name $names {
        if {![string equal -nocase -length [string length $word] $word $name]} {
            continue
        }
        set name
    }]]
}

proc ::moo::shell::completion::IsCommandVerb {before} {
    expr {
        [regexp {^\s*/?do\s+$} $before]
        || ($::moo::shell::commands::isPlaying && !$::moo::shell::debugging::isStopped
            && [string is space $before])
    }
}

proc ::moo::shell::completion::Properties {object} {
    concat {*}[query {
        found = {};
        for definer in ({object, @ancestors(object)})
            found = {@found, properties(definer)};
        endfor
        return found;
    } object:obj $object]
}

# Each name of each verb, spelled out. With `isTyped`, only those that a command can call.
proc ::moo::shell::completion::Verbs {object {isTyped 0}} {
    set names [query {
        found = {};
        for definer in ({object, @ancestors(object)})
            names = verbs(definer);
            for i in [1..length(names)]
                if (!typed || verb_args(definer, i) != {"this", "none", "this"})
                    found = {@found, names[i]};
                endif
            endfor
        endfor
        return found;
    } object:obj $object typed:int $isTyped]
    regexp -all -inline {\S+} [string map {* ""} [join $names]]
}

proc ::moo::shell::completion::CommandVerbs {} {
    concat {*}[lmap object [query {
        return valid(who.location) ? {who, who.location} | {who};
    } who:obj $::moo::shell::session::player] {Verbs $object 1}]
}

proc ::moo::shell::completion::Functions {} {
    lmap row [query function_info()] {string cat [lindex $row 0] (}
}
