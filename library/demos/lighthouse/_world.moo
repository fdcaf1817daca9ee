// Gannet Rock: a lighthouse, a kettle, and a ship that is waiting for the light.
//
//     moosh serve -db lighthouse
//
// It builds on the four objects of a fresh world: the system #0, the root #1, a room #2 and the
// wizard #3. lighthouse.test, beside this folder, shows how to test it.
world
  version: 1
  format: 17
endworld
