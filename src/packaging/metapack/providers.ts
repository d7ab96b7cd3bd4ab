/** The ids of the two providers that came with MetaPack. */
export const providers = { spmeta2: 'MetaPack.SPMeta2', pnp: 'MetaPack.SharePointPnP' };
