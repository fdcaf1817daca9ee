object KETTLE
  name: "kettle"
  parent: #1
  location: KITCHEN
  owner: #3
  readable: true

  property boiling (owner: #3, flags: "r") = 0;
  property whistle_msg (owner: #3, flags: "r") = "The kettle whistles like a bosun. Tea!";

  override description = "A dented copper kettle. You could boil it.";

  verb boil (this none none) owner: #3 flags: "rd"
    if (this.boiling)
      return player:tell("A watched kettle never boils.");
    endif
    this.boiling = 1;
    player:tell("You put the kettle on.");
    suspend(20);
    this.boiling = 0;
    this.location:announce(this.whistle_msg);
  endverb
endobject
