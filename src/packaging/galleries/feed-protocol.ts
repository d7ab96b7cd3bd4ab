/** One version, as a feed lists it. */
export interface Listing {
  version: string;
  unlisted: boolean;
  /** Where the package is. A bad link matters only if this version is chosen. */
  content: () => URL;
}

/** What differs between versions 2 and 3 of NuGet's protocol. */
export interface Protocol {
  listings(id: string): Promise<Listing[]>;
  /** The second is tried if the first does not exist. */
  uploadUrls(): Promise<[URL, URL?]>;
}

/** Feeds date an unlisted version to 1900. */
export function isUnlistedDate(published: unknown): boolean {
  return typeof published === 'string' && published.startsWith('1900-');
}

/** Unlike a relative link, this keeps the base's last part and its query, which may hold a key. */
export function below(base: URL, path: string): URL {
  const url = new URL(base);
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${path}`;
  return url;
}
