export const STATE_FOLDER = '.storyscope';
export const BUS_FILE = 'bus.json';

/** What a running host writes to `.storyscope/bus.json` for its clients. */
export interface BusAddress {
  url: string;
  token: string;
}
