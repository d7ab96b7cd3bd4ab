// The definitions that Sitewright does not deploy, and what has taken their place.
const classic = 'belongs to classic SharePoint';
const retired = 'needs a service that has been retired';
const serverOnly = 'needs code on the server';

const page = 'a modern page, under "pages"';

/** The first row that fits decides. */
const rows: [types: RegExp, why: string, instead?: string][] = [
  [/^(App|AppPrincipal|ClientWebPart)$/, retired, 'a SharePoint Framework solution'],
  [/^(Silverlight|UserCode)WebPart$/, retired, 'a SharePoint Framework web part'],
  [/^(SP2013Workflow(Subscription)?|WorkflowAssociation)$/, retired, 'a Power Automate flow'],
  [/^Blog/, retired, 'news posts, under "pages"'],
  [/^(SocialComment|TagCloud)WebPart$/, retired, 'the comments of a modern page'],
  [/^BusinessDataField$/, retired, 'a lookup into a list that holds the data'],
  [/^AnonymousAccessSettings$/, retired, 'sharing links'],
  [/^EventReceiver$/, serverOnly, 'a webhook of the list, under "webhooks"'],
  [/^FarmSolution$/, serverOnly, 'a SharePoint Framework solution'],
  [/^Job$/, serverOnly, 'an Azure Function with a timer'],
  [/^ManagedProperty$/, serverOnly, 'a search configuration, under "searchConfigurations"'],
  [/^AuditSettings$/, serverOnly, 'the audit log of Microsoft Purview'],
  [/^Audience$/, serverOnly, 'Microsoft Entra groups'],
  [
    /^(AlternateUrl|ContentDatabase|CoreProperty|CustomDocumentIdProvider|Farm|Prefix)$/,
    serverOnly,
  ],
  [/^(DeveloperDashboardSettings|DiagnosticsServiceBase|DocumentParser|SuiteBar)$/, serverOnly],
  [/^(ManagedAccount|OfficialFileHost|PeoplePickerSettings|ProfileTypeProperty)$/, serverOnly],
  [
    /^((SecureStore|Target|Web)Application|TrustedAccessProvider|WebConfigModification)$/,
    serverOnly,
  ],
  [/^(Wiki|WebPart|Publishing)Page$/, classic, page],
  [/^PublishingPageLayout$/, classic, 'the sections of a modern page, under "pages"'],
  [/^ContentEditorWebPart$/, classic, `text on ${page}`],
  [/^(Xslt)?ListViewWebPart$/, classic, `the list web part on ${page}`],
  [/^(ScriptEditorWebPart|WebPartGalleryFile)$/, classic, 'a SharePoint Framework web part'],
  [
    /WebParts?$|^(AdvancedSearchBox|ContactFieldControl|SiteDocuments)$/,
    classic,
    `the web parts of ${page}`,
  ],
  [/MasterPage|^ComposedLook|^DesignPackage$/, classic, '"theme", "header" and "footer"'],
  [/DisplayTemplate$/, classic, 'the "formatting" of a column or a view'],
  [/^SandboxSolution$/, classic, 'a model of what it provisions'],
  [/^HTMLField$/, classic, 'a Note field with rich text'],
  [/^(Image|Link|Media)Field$/, classic, 'a URL field'],
  [/^SummaryLinkField$/, classic, `the quick links web part on ${page}`],
  [/^OutcomeChoiceField$/, classic, 'a Choice field'],
  [/^Discussion(Reply)?Item$/, classic, 'Viva Engage or Teams'],
  [/^WebNavigationSettings$/, classic, '"quickLaunch" and "topNavigation"'],
  [/^TreeViewSettings$/, classic, '"treeView" and "quickLaunch" under "webSettings"'],
  [/^(ImageRendition|PageLayoutAndSiteTemplateSettings|SharePointDesignerSettings)$/, classic],
  [/^Reusable(HTML|Text)Item$/, classic],
];

/** As it reads after the definition's name. */
export function whyUnsupported(type: string): string {
  const [, why, instead] = rows.find(([types]) => types.test(type)) ?? [];
  if (!why) return "which is not one of SPMeta2's own definitions";
  return `which ${why}${instead ? ` (instead, use ${instead})` : ''}`;
}
