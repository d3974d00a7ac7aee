import { Fragment, type JSX } from 'preact';
import { useAnswer } from '../api/use-answer.js';
import { Dialog } from '../parts/dialog.js';
import { Prose } from '../parts/prose.js';
import { usePage } from '../shell/page.js';
import { notesOf, type Member } from '../table/table.js';
import { anchorOf, dimensionOf, type Cube } from './cube.js';
import type { Choice } from './view.js';

interface Props {
  readonly cube: Cube;
  /** Says which dimension and hierarchy the node is of. */
  readonly choice: Choice;
  readonly node: Member;
  readonly onClose: () => void;
}

export function AboutNode({ cube, choice, node, onClose }: Props): JSX.Element {
  const { words } = usePage();
  const { dimension, hierarchy } = choice;
  const { data } = useAnswer(
    () => anchorOf(cube, { dimension, hierarchy, keys: [node.key] }),
    [node],
  );
  const above = data?.ancestors.map(({ name }) => name).join(' › ');
  const facts = [
    [dimensionOf(cube, dimension).name, above],
    [words.level, above && !node.measure && data?.level.name],
    [words.code, node.code],
    [words.unit, node.measure?.unit],
  ].filter(([, value]) => value);
  return (
    <Dialog title={node.name} onClose={onClose}>
      {notesOf(node).map((text) => (
        <Prose key={text} text={text} />
      ))}
      <dl class="about">
        {facts.map(([name, value], index) => (
          <Fragment key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
    </Dialog>
  );
}
