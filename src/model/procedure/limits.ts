const mebibyte = 1024 * 1024;

/** What one procedure may do. Each is far above real use. */
export const procedureLimits = {
  /** Passes through `forEach` and `repeat`, all loops together. */
  iterations: 10_000,
  /** Calls and queued steps, each of which is written to the journal. */
  calls: 1000,
  replyBytes: 4 * mebibyte,
  requestBytes: 4 * mebibyte,
  /** Characters of all replies together, since the journal keeps them. */
  allReplies: 32 * mebibyte,
  /** Characters of XML that `before` and `after` copy, all together. */
  copiedXml: 16 * mebibyte,
  redirects: 5,
  retryTimes: 100,
  queueDelaySeconds: 7 * 24 * 60 * 60,
} as const;

/** In milliseconds. These and the lengths below are those of Microsoft Provisioning Framework. */
export const receiveTimeouts = { least: 1000, usual: 30_000, most: 3_600_000 } as const;

export const longestTexts = {
  url: 4096,
  action: 1024,
  userName: 128,
  password: 128,
  certificateName: 128,
  certificateStore: 128,
  cookie: 128,
} as const;
