import type { Article } from '../generated/apis/news/index.js';

interface Story {
  readonly topic: Article['topic'];
  readonly title: string;
  readonly summary: string;
  readonly details: string;
}

/** Every mission, source and finding here is invented. `{name}` stands for a mission. */
export const STORIES: readonly Story[] = [
  {
    topic: 'planets',
    title: '{name} slips through the rings and lives to send pictures',
    summary:
      'The probe crossed a gap 300 kilometres wide with its dish held forward as a shield, and counted only eleven dust strikes.',
    details:
      'Controllers heard nothing for twenty hours. The first frames to arrive show ripples at the edge of the gap, raised by a moon too small to have been seen before.',
  },
  {
    topic: 'launch',
    title: '{name} reaches orbit on its first night launch',
    summary:
      'After two delays for wind, the methane rocket delivered nine weather satellites and brought its booster back to the coast.',
    details:
      'The upper stage lit three times, the last to steer itself into the ocean. The booster will be inspected and could fly again within six weeks.',
  },
  {
    topic: 'mars',
    title: '{name} rover finds ripples left by an ancient lake',
    summary:
      'Wave marks in a slab of sandstone suggest open water, under a wind, later than climate models allow.',
    details:
      'The crests are four centimetres apart, which points to water no deeper than a swimming pool. A core from the slab has been sealed for return to Earth.',
  },
  {
    topic: 'moon',
    title: '{name} lander wakes after a third lunar night',
    summary:
      'Built to last two weeks, it has now outlived three nights of deep cold, and is measuring frost at the crater rim again.',
    details:
      'Its battery is dead, so it works only while the Sun is on its panels. The drill has reached forty centimetres, where the soil holds more ice than expected.',
  },
  {
    topic: 'astronomy',
    title: '{name} telescope catches a star being born',
    summary:
      'Infrared images of a cold nebula show twin jets, and a disc that already has a gap where a planet may be forming.',
    details:
      'The star is thought to be under a hundred thousand years old. Knots in its jets record bursts of feeding, about one in every eighty years.',
  },
  {
    topic: 'launch',
    title: 'A stuck valve keeps {name} on the pad until Friday',
    summary:
      'The countdown stopped at forty seconds. The cargo, fresh fruit and a new water recycler for the station, is unharmed.',
    details:
      'Technicians will swap the oxygen valve without rolling the rocket back. Forecasters give the next window a four in five chance of fair weather.',
  },
  {
    topic: 'planets',
    title: '{name} tastes salt in the plume of an icy moon',
    summary:
      'Grains swept up on a low pass hold sodium and phosphates, the best sign yet that the hidden ocean touches rock.',
    details:
      'The spacecraft flew forty-eight kilometres above the cracks at the south pole. Two more passes are planned before its fuel runs low.',
  },
  {
    topic: 'mars',
    title: 'Dust storm grounds the {name} helicopter',
    summary:
      'With the sky as dark as dusk, the aircraft is saving power for its heaters, sixty-one flights into a mission of five.',
    details:
      'Orbiters show the storm spreading south along the canyon. Engineers hope that the same winds will sweep the solar panel clean as it passes.',
  },
  {
    topic: 'astronomy',
    title: '{name} survey adds a comet from another star',
    summary:
      'It moves too fast to be bound to the Sun, and will be within reach of small telescopes for three weeks in spring.',
    details:
      'Its tail is rich in carbon monoxide, so it probably formed far from its own star. Archive images have since traced its path back by five months.',
  },
  {
    topic: 'moon',
    title: '{name} orbiter maps a cave beneath the lava plains',
    summary:
      'Radar echoes from a pit reveal a tunnel wide enough for a village, sheltered from radiation and at a steady temperature.',
    details:
      'The floor lies a hundred metres down and slopes gently to the west. A tethered robot has been proposed to take the first look inside.',
  },
];

export const MISSIONS = [
  'Kestrel',
  'Halcyon',
  'Meridian',
  'Larkspur',
  'Tern',
  'Calliope',
  'Petrel',
  'Juniper',
  'Séléné',
  'Alcyone',
  'Sandpiper',
];

export const SOURCES = ['The Orbital Post', 'Apogee Weekly', 'Far Side Review'];

export const ENDINGS = [
  'The team cautions that the figures are early ones. A full report is due next month, and the raw data will be published with it.',
  'Funding for the programme runs to the end of next year. Its managers have asked for an extension, and expect an answer by summer.',
  'Ground stations on three continents are following the work. The next update is expected once the week’s data has been checked.',
];
