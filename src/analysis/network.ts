/** An undirected link between two sensors, by their rows. */
export interface Link {
  from: number;
  to: number;
  line?: string;
}

export interface Station {
  name: string;
  lon: number;
  lat: number;
}

/** Where the sensors are and how they are joined. */
export interface Network {
  /** By sensor; undefined where a sensor has no known place. */
  stations: (Station | undefined)[];
  links: Link[];
}
