import { newSiteModel, parameter } from 'sitewright';

// The manifest has its default and description.
const group = parameter.string('group');

export default newSiteModel()
  .addField({ name: 'ReviewBy', type: 'DateTime', title: 'Review by', dateOnly: true, group })
  .addContentType({ name: 'Policy', parent: 'Document', group }, (policy) => {
    policy.addFieldLink('ReviewBy');
  })
  .addList(
    { url: 'Policies', title: 'Policies', template: 'Library', versioning: true },
    (list) => {
      list.addContentTypeBinding('Policy').addView({
        title: 'All policies',
        url: 'AllItems.aspx',
        fields: ['DocIcon', 'LinkFilename', 'ReviewBy'],
      });
    },
  );
