import type { Row } from './row.ts';
import { customisationRows } from './rows/customisation.ts';
import { filesRows } from './rows/files.ts';
import { itemsRows } from './rows/items.ts';
import { pagesRows } from './rows/pages.ts';
import { securityRows } from './rows/security.ts';
import { taxonomyRows } from './rows/taxonomy.ts';
import { websRows } from './rows/webs.ts';

const fields = ['field', 'listField'];
const contentTypes = ['contentType', 'contentTypeBinding'];
const later = 'Deploy again later.';
const raced =
  'It may have been deleted meanwhile. Deploy again to plan from the site as it is now.';

const signIn: Row[] = [
  {
    code: 'app-not-found',
    when: { numbers: ['AADSTS700016'] },
    happened: 'Entra does not know this application in this tenant.',
    remedy: 'Check the client id and tenant id, and that an administrator has consented.',
  },
  {
    code: 'tenant-not-found',
    when: { numbers: ['AADSTS90002'] },
    happened: 'Entra does not know this tenant.',
    remedy: 'Check the tenant id, and the authority host if the tenant is in a national cloud.',
  },
  {
    code: 'client-secret',
    when: { numbers: ['AADSTS7000215', 'AADSTS7000222', 'AADSTS7000218'] },
    happened: 'Entra got no usable credential.',
    remedy: 'Use a managed identity or a certificate. SharePoint does not accept client secrets.',
  },
  {
    code: 'certificate-refused',
    when: { numbers: ['AADSTS700027'] },
    happened: 'Entra does not accept the certificate.',
    remedy: 'Upload its public part to the app registration, and check that it has not expired.',
  },
  {
    code: 'app-disabled',
    when: { numbers: ['AADSTS7000112'] },
    happened: 'The application is disabled in Entra.',
    remedy: 'Ask an administrator to enable it.',
  },
  {
    code: 'wrong-resource',
    when: { numbers: ['AADSTS500011', 'AADSTS700022'] },
    happened: "Entra issues no token for the site's host.",
    remedy: 'Check the site URL, and that the identity belongs to the same tenant.',
  },
  {
    code: 'entra-unavailable',
    when: { numbers: ['AADSTS90024', 'AADSTS90033'] },
    transient: true,
    happened: 'Entra is busy or unavailable.',
    remedy: later,
  },
  {
    code: 'entra-unavailable',
    when: { type: /^SignInNetworkError$/ },
    transient: true,
    happened: 'Entra could not be reached.',
    remedy: 'Check the network, then deploy again.',
  },
  {
    code: 'sign-in-failed',
    when: { type: /^SignInError$/ },
    happened: 'No token could be had for SharePoint.',
    remedy: 'Check the identity, or that the certificate is PEM and includes its private key.',
  },
  {
    code: 'client-secret',
    when: { status: 401, text: /unsupported app only token/i },
    happened: 'SharePoint refuses app-only tokens that were obtained with a client secret.',
    remedy: 'Use a managed identity or a certificate.',
  },
  {
    code: 'wrong-token',
    when: { text: /invalid issuer or signature/i },
    happened: 'The token is meant for another service, such as Microsoft Graph.',
    remedy: 'Grant the permission on the SharePoint API rather than its Graph namesake.',
  },
  {
    code: 'not-signed-in',
    when: { status: 401 },
    happened: 'SharePoint did not accept the sign-in.',
    remedy: "Check that the identity is in the site's tenant and has a SharePoint API permission.",
  },
];

const denied = {
  code: 'access-denied',
  happened: 'SharePoint denied access.',
  remedy:
    'Grant the identity fullcontrol on this site (Sites.Selected gives nothing until then). ' +
    'A NoScript site also refuses script files, whatever the grant.',
};

const passing: Row[] = [
  {
    code: 'throttled',
    when: { status: 429 },
    transient: true,
    happened: 'SharePoint is throttling this application.',
    remedy: 'Deploy again later, or to fewer sites at once.',
  },
  {
    code: 'unavailable',
    when: { status: 503 },
    transient: true,
    happened: 'SharePoint is too busy.',
    remedy: 'Deploy again later. If this never ends, Microsoft may have blocked the application.',
  },
  {
    code: 'save-conflict',
    when: { numbers: ['-2130575305', '-2130246326'] },
    transient: true,
    happened: 'Something else was changing the same object.',
    remedy: 'Deploy again when other scripts and people are done with the site.',
  },
  {
    code: 'changed-meanwhile',
    when: { status: 412 },
    transient: true,
    happened: 'The object changed between reading and writing it.',
    remedy: later,
  },
  {
    code: 'timed-out',
    when: { numbers: ['-2146233083'] },
    transient: true,
    happened: 'SharePoint ran out of time.',
    remedy: later,
  },
  {
    code: 'database-fault',
    when: { numbers: ['-2146232060'] },
    transient: true,
    happened: "SharePoint's database failed.",
    remedy: later,
  },
  {
    code: 'file-locked',
    when: { numbers: ['-2147018894', '-2147023436'] },
    transient: true,
    happened: 'The file is locked, usually because it is open in Office.',
    remedy: 'Have it closed, then deploy again.',
  },
  {
    code: 'unreachable',
    when: { type: /^NetworkError$/ },
    transient: true,
    happened: 'SharePoint could not be reached, or its reply was lost.',
    remedy: 'Check the site URL and the network, then deploy again.',
  },
];

const refusals: Row[] = [
  { ...denied, when: { numbers: ['-2147024891'] } },
  { ...denied, when: { status: 403 } },
  { ...denied, when: { text: /insufficient permissions/i } },
  {
    code: 'list-title-taken',
    when: { numbers: ['-2130575342'] },
    happened: 'Another list on the site has this title.',
    remedy: 'Give the list another title, or the `url` of the existing list to manage that one.',
  },
  {
    code: 'url-taken',
    when: { numbers: ['-2147024713'] },
    happened: 'Something else on the site has this address.',
    remedy: 'Choose another URL.',
  },
  {
    code: 'content-type-taken',
    when: { numbers: ['183'] },
    happened: 'Another content type has this name or id.',
    remedy: 'Rename it, or give the id of the existing one to manage that.',
  },
  {
    code: 'field-taken',
    when: { text: /duplicate field name/i },
    happened: 'Another field has this internal name or id.',
    remedy: 'Rename it, or give the id of the existing one to manage that.',
  },
  {
    code: 'in-use',
    when: {
      text: /\bin use\b|still using this content type|included in content types|last content type/i,
    },
    context: { kinds: [...fields, ...contentTypes], action: 'remove' },
    happened: 'It is still in use, perhaps in a sub site or the recycle bin.',
    remedy: 'Remove what uses it, then deploy again.',
  },
  {
    code: 'bad-formula',
    when: { text: /formula/i },
    context: { kinds: fields },
    happened: 'SharePoint does not accept the formula.',
    remedy: 'Use English function names and commas, and only columns that exist where it is used.',
  },
  {
    code: 'duplicate-values',
    when: { type: /SPDuplicateValuesFoundException/ },
    happened: 'The column must have unique values, and some are repeated.',
    remedy: 'Correct those items, or take `unique` off the field.',
  },
  {
    code: 'bad-value',
    when: { type: /SPFieldValueException|SPFieldValidationException|^ItemValueError$/ },
    happened: 'A value does not suit its column.',
    remedy: "Correct the value. Dates and numbers follow the site's regional settings.",
  },
  {
    code: 'list-too-large',
    when: { numbers: ['-2147024860'] },
    happened: 'The list has more items than SharePoint allows for this operation.',
    remedy: 'Index the columns involved, or make the list smaller. Waiting does not help.',
  },
  {
    code: 'request-too-large',
    when: { text: /too many resources|larger than \d+ bytes|more than \d+ bytes/i },
    happened: 'The request was too large for SharePoint.',
    remedy: 'Make this object smaller, or split the model into two packages.',
  },
  {
    code: 'file-exists',
    when: { numbers: ['-2130575257'] },
    happened: 'A file with this name is there already.',
    remedy: 'Move or rename that file.',
  },
  {
    code: 'check-out',
    when: { type: /SPFileCheckOutException/ },
    happened: 'The check-out state of the file does not allow this.',
    remedy: 'Have the file checked in, then deploy again.',
  },
  {
    code: 'unknown-user',
    when: { numbers: ['-2130575276'] },
    happened: 'SharePoint cannot find this user or group.',
    remedy: 'Check the login name.',
  },
  {
    code: 'list-missing',
    when: { numbers: ['-2130575322'] },
    happened: 'The list does not exist.',
    remedy: raced,
  },
  {
    code: 'not-found',
    when: { numbers: ['-2130575338', '-2147024894', '-2130247147'] },
    happened: 'The list, folder, file or item does not exist.',
    remedy: raced,
  },
  {
    code: 'view-column-missing',
    when: { numbers: ['-2147024809'] },
    context: { kinds: ['view'] },
    happened: 'The view, or a column that it names, is not in the list.',
    remedy: 'Use internal names, and add each column to the list.',
  },
  {
    code: 'field-missing',
    when: { numbers: ['-2147024809'] },
    context: { kinds: ['fieldLink'] },
    happened: 'The field is not on the site.',
    remedy: 'Check its internal name, or add it to the model.',
  },
  {
    code: 'bad-argument',
    when: { numbers: ['-2147024809', '-2146233086'] },
    happened: 'SharePoint does not accept one of the values.',
    remedy: "Compare the object's properties with SharePoint's own message.",
  },
  {
    code: 'request-not-understood',
    when: { type: /InvalidClientQueryException|ODataException|XmlSchemaValidationException/ },
    happened: 'SharePoint did not understand the request.',
    remedy: 'This is probably a fault in Sitewright. Please report it with the original error.',
  },
];

/** For replies that carry no SharePoint code, such as a gateway's or an HTML error page. */
const uncoded: Row[] = [
  {
    code: 'site-not-found',
    when: { status: 404, type: /^UnexpectedReply$/ },
    happened: 'There is no SharePoint site at this URL.',
    remedy: 'Give the address of the site itself, without a page or library.',
  },
  {
    code: 'redirected',
    when: { type: /^Redirect$/ },
    happened: 'The site answered with a redirect, which is not followed.',
    remedy: "If the site was renamed, use its new URL. Tokens go only to the site's own address.",
  },
  {
    code: 'unexpected-reply',
    when: { type: /^UnexpectedReply$/ },
    transient: true,
    happened: 'The reply was not one that SharePoint normally gives.',
    remedy: 'Check the site URL and any proxy, then deploy again.',
  },
];

/** The first row that fits wins. The status alone says little: a duplicate title is a 500. */
export const catalogue: Row[] = [
  ...signIn,
  ...securityRows,
  ...customisationRows,
  ...taxonomyRows,
  ...itemsRows,
  ...filesRows,
  ...pagesRows,
  ...websRows,
  ...passing,
  ...refusals,
  ...uncoded,
];

export const fallback: Row = {
  code: 'sharepoint-refused',
  when: {},
  happened: 'SharePoint refused.',
  remedy: 'Act on its message, or give the correlation id to Microsoft support.',
};
