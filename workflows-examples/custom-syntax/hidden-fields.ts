import { builtInContentTypeId, builtInFieldId } from 'sitewright';
import { newSiteModel } from './syntax.ts';

export default newSiteModel().addContentType(
  { name: 'Quiet item', parent: builtInContentTypeId.Item },
  (type) => type.hideContentTypeFieldsByIds([builtInFieldId.Title, builtInFieldId.Comment]),
);
