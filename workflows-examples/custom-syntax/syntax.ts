import { withSyntax } from 'sitewright';

export const { newSiteModel } = withSyntax({
  contentType: {
    /** Links each field to the content type if need be, and leaves it out of the forms. */
    hideContentTypeFieldsByIds(contentType, ids: string[]) {
      contentType.addFieldLinks(ids.map((id) => ({ name: id, id, hidden: true })));
    },
  },
});
