// The records that the search reads and writes. Every field is an f32, and scores are natural logarithms of odds.

/** A candidate echo. */
export enum Peak {
  Velocity = 0,
  /** Of its difference from the true wind's radial velocity. */
  Variance = 1,
  /** For taking it as the air's echo, before its velocity is held against a wind. Minus infinity forbids that. */
  AirScore = 2,
  PrecipitationScore = 3,
  /** Logarithms of power and of width, each in units of its usual difference between gates. NaN where not known. */
  Power = 4,
  Width = 5,
  /** Its spectral variance, if coherent integration has weighted it; otherwise 0. */
  Weighted = 6,
  /** The logarithm of the most that coherent integration can have weakened it, going by the other beams. */
  MostLoss = 7,
  Size = 8,
}

export enum Gate {
  /** The Bragg vector takes this field and the next two. */
  East = 0,
  Up = 2,
  /** m/s between aliases; infinite if there are none. */
  Span = 3,
  FirstPeak = 4,
  Peaks = 5,
  Size = 8,
}

/** Gates of different beams at about one height. */
export enum Layer {
  Gates = 0,
  Transitions = 1,
  /** The wind that is expected from other times, the variance of each component, and the weight that it gets. */
  PriorU = 2,
  PriorV = 3,
  PriorVariance = 4,
  PriorWeight = 5,
  Size = 8,
}

/** What a hypothesis says of the scatterers. The values are bits. */
export enum Regime {
  NoEchoYet = 1,
  ClearAir = 2,
  Precipitation = 4,
}

/** One way to enter a layer: state = mean + memory (state - mean), plus independent noise. Vectors take four fields. */
export enum Transition {
  /** A sum of the regimes that may take it. */
  From = 0,
  To = 1,
  Cost = 2,
  /** Only so many of the best hypotheses take it. */
  Takers = 3,
  Memory = 4,
  Mean = 8,
  Noise = 12,
  Size = 16,
}

/** The numbers of the model that hold for all layers. */
export enum Model {
  /** The most that it costs an echo to differ in power and width from the echoes before it. */
  UnlikeCost = 0,
  /** Of seeing only one of the air and the precipitation, where the other was the stronger. */
  MissedEchoCost = 1,
  /** Of seeing precipitation but not the air, whatever their power. */
  MissedAirCost = 2,
  /** m/s */
  SlowestFall = 3,
  FastestFall = 4,
  /** m/s by which a rival's wind differs from the chosen one. */
  RivalWind = 5,
  Size = 6,
}

/** One gate's result holds two of these: for the air, and then for precipitation. */
export enum Pick {
  /** -1 if none was taken. */
  Peak = 0,
  /** The spans that were added to its velocity. */
  Folds = 1,
  /** What it added to the score. */
  Gain = 2,
  Size = 3,
}
