// Each concept registers its entity types and attaches them to their owners when it is loaded.
import './content-type.ts';
import './field-link.ts';
import './field.ts';
import './file.ts';
import './folder.ts';
import './form-values.ts';
import './item.ts';
import './list.ts';
import './recycle-bin.ts';
import './user.ts';
import './view-fields.ts';
import './view.ts';
import './web.ts';
