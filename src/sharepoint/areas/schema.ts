import type { Area } from '../area.ts';
import { describeField, describeListFieldLink } from '../fields/describe-field.ts';
import { columnLinks } from '../resources/column-links.ts';
import { contentTypeBinding, describeBinding } from '../resources/content-type-binding.ts';
import { contentTypeOrder } from '../resources/content-type-order.ts';
import { contentType, describeContentType } from '../resources/content-type.ts';
import { defaultView } from '../resources/default-view.ts';
import { describeFieldLink, fieldLink } from '../resources/field-link.ts';
import { fieldOrder } from '../resources/field-order.ts';
import { field, listField } from '../resources/field.ts';
import { placeOfLink } from '../resources/link-order.ts';
import { listDocumentTemplate } from '../resources/list-document-template.ts';
import { describeList, list } from '../resources/list.ts';
import { describeView, view } from '../resources/view.ts';
import { schemaTokens } from '../schema-tokens.ts';

/** Fields, content types, lists and views. */
export const schemaArea: Area = {
  describers: {
    field: describeField,
    contentType: describeContentType,
    fieldLink: describeFieldLink,
    list: describeList,
    contentTypeBinding: describeBinding,
    listFieldLink: describeListFieldLink,
    view: describeView,
  },
  resources: [
    field,
    contentType,
    // The order of links depends on links, so they cannot name it themselves.
    { ...fieldLink, place: placeOfLink },
    fieldOrder,
    list,
    listDocumentTemplate,
    listField,
    contentTypeBinding,
    contentTypeOrder,
    columnLinks,
    view,
    defaultView,
  ],
  tokens: schemaTokens,
};
