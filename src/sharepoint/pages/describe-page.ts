import type { PageDefinition } from '../../model/kinds/page.ts';
import type { ModelNode } from '../../model/node.ts';
import { clash, type Describer, missing, type Scope } from '../describer.ts';
import { folderAt } from '../files/live-files.ts';
import { folderOf, pathId } from '../files/paths.ts';
import { idOf } from '../identity.ts';
import { linkUrl } from '../navigation/link-urls.ts';
import { leafOf, sameName, stated } from '../values.ts';
import { canvasOf, titleAreaOf } from './canvas.ts';
import { pageAt, pagePathOf, pagesLibrary, pageSubject } from './live-page.ts';

function isModelled([name = '', ...below]: string[], nodes: ModelNode[]): boolean {
  return nodes.some(
    ({ kind, definition, children }) =>
      kind === 'folder' &&
      sameName(definition.name as string, name) &&
      (below.length === 0 || isModelled(below, children)),
  );
}

async function lacksFolder(path: string, { names, site }: Scope): Promise<boolean> {
  const [library = '', ...folders] = path.split('/');
  if (folders.length === 0 || isModelled(folders, names.childrenOf(library, 'folder')))
    return false;
  return !(await site.exists()) || !(await folderAt(path, site));
}

export const describePage: Describer = async (node, _parent, scope) => {
  const { site } = scope;
  const page = node.definition as PageDefinition;
  const path = pagePathOf(page.name);
  if (await site.exists()) {
    if (!scope.names.list(pagesLibrary))
      return missing(`the library ${pagesLibrary}`, node, 'name', scope);
    if ((await pageAt(path, site)) === 'classic' && !page.keepExisting) {
      const message = `${path} is a classic page, which cannot become a modern one. Rename it, or choose another name.`;
      clash(message, node, 'name', scope);
    }
  }

  if (await lacksFolder(folderOf(path), scope))
    return missing(`the folder ${folderOf(path)}`, node, 'name', scope);

  const image = page.titleArea?.image ? linkUrl(page.titleArea.image, site) : undefined;
  const draft = page.publish === false;
  const isLeft = page.keepExisting && (await site.exists()) && (await pageAt(path, site));
  if (isLeft === 'classic') return {};
  const values = stated({
    Title: page.title,
    Description: page.description,
    Layout: page.layout,
    TitleArea: page.titleArea && titleAreaOf({ ...page.titleArea, image }),
    Canvas: page.sections && canvasOf(page.sections, path),
    News: page.news,
    Comments: page.comments,
    State: draft ? 'Draft' : 'Published',
  });
  return {
    target: {
      ...pageSubject(path),
      address: {
        path,
        overwrite: page.overwrite ?? false,
        draft,
        ...stated({ template: page.template }),
      },
      values: isLeft ? {} : values,
      initial: stated({
        Title: leafOf(page.name).replace(/\.aspx$/i, ''),
        Layout: 'Article',
        Thumbnail: page.thumbnail && linkUrl(page.thumbnail, site),
      }),
      ...(page.name.includes('/') && { partOf: pathId('folder', folderOf(path)) }),
      needs: [idOf.list(pagesLibrary)],
    },
  };
};
