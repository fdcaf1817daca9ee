object LAMP
  name: "lamp"
  parent: #1
  location: GALLERY
  owner: #3
  readable: true

  property lit (owner: #3, flags: "r") = 0;
  property burn_seconds (owner: #3, flags: "r") = 3600;
  property lit_msg (owner: #3, flags: "r") = "The beam sweeps out. Far away, a ship toots its thanks.";
  property out_msg (owner: #3, flags: "r") = "The lamp gutters and goes out.";

  override description = "A lens as tall as you are, round one small wick. You could light it.";

  verb light (this none none) owner: #3 flags: "rd"
    if (this.lit)
      return player:tell("It is already lit.");
    endif
    this.lit = 1;
    this.location:announce(this.lit_msg);
    $logbook:record(tostr(player.name, " lit the lamp."));
    fork (this.burn_seconds)
      this.lit = 0;
      this.location:announce(this.out_msg);
    endfork
  endverb
endobject
