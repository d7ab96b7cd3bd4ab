// What SharePoint puts into a web itself, as recorded from a group-connected team site.

const usualFeatures = new Set(
  `192efa95-e50c-475e-87ab-361cede5dd7f 25c934e9-faf5-49fd-9bb5-4eeb1571ef64
  2c63df2b-ceab-42c6-aeff-b3968162d4b1 48a9b9ab-a7e2-4f41-869c-353a45c52cfc
  57311b7a-9afd-4ff0-866e-9393ad6647b1 5d917ef1-ab2a-4f31-a727-d2da3374b9fa
  780ac353-eaf8-4ac2-8c47-536d93c03fd6 8c6f9096-388d-4eed-96ff-698b3ec46fc4
  9a57f808-ca0e-408e-b28c-319a9c8204ed 9eabd738-48b1-4a40-a109-aa75458ed7ea
  a0e5a010-1329-49d4-9e09-f280cdbed37d a54612b1-e5cb-4a43-80ae-3b5fb6ce1e35
  a7a2793e-67cd-4dc1-9fd0-43f61581207a b6917cb1-93a0-4b97-a84d-7cf49975d4ec
  d2480b66-32cb-4e94-87eb-75895fd3dcc6 d2b9ec23-526b-42c5-87b6-852bd83e0364
  de12eebe-9114-4a4a-b7da-7585dc36a907 e3dc7334-cec0-4d2c-8b90-e4857698fc4e
  f151bb39-7c3b-414f-bb36-6bf18872052f f9ce21f8-f437-4f7e-8bc6-946378c850f0`.split(/\s+/),
);

/** Those with this prefix bring the list templates. */
export function isUsualFeature(id: string): boolean {
  return id.startsWith('00bfea71-') || usualFeatures.has(id);
}

/** The features of a new web that people can turn off: following content, and site pages. */
export const startingFeatures = [
  'a7a2793e-67cd-4dc1-9fd0-43f61581207a',
  'b6917cb1-93a0-4b97-a84d-7cf49975d4ec',
];

const systemKeys = new Set(
  `contenttypessynctimestampversion contenttypesusagebackfillversion disabledhelpcollections
  enabledhelpcollections followlinkenabled groupalias groupdocumentslistid groupdocumentsurl groupid
  grouptype homepageprovisioned hubsiteenforcedects lastgroupsiteprivacyupdated metadatatimestamp
  profileschemaversion provcorrelationid relatedgroupid relatedhubsiteids sitenotebookguid
  taxonomyhiddenlist themeprimary usefastclonefromsitemaster`.split(/\s+/),
);

/** Search settings and metadata navigation are kept in a bag too, and are exported as such. */
export function isSystemKey(key: string): boolean {
  const isReserved =
    /^(vti_|__|client_moss_metadatanav|odata\.|dlc_|docid_|srch_(sb_set|enh_ftr_url)_)/i.test(key);
  return isReserved || systemKeys.has(key.toLowerCase());
}
