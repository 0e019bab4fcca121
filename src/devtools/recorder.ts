import type { Internals } from '../internals';
import { noop } from '../util/values';
import { Advisor } from './findings/advisor';
import { Trial } from './findings/trial';
import { History } from './recording/history';
import { Traffic } from './recording/traffic';

/** What runs from the moment that the module is loaded, with or without a panel. */
export class Recorder {
  readonly history: History;
  readonly traffic: Traffic;
  readonly advisor: Advisor;
  readonly trial: Trial;
  changed = noop;

  constructor(internals: Internals) {
    const { share, tap } = internals;
    const history = (this.history = new History(internals));
    const traffic = (this.traffic = new Traffic(internals));
    const advisor = (this.advisor = new Advisor(share, traffic));
    const trial = (this.trial = new Trial(share, advisor));

    history.changed = () => this.changed();
    traffic.changed = (): void => {
      trial.updateSoon();
      this.changed();
    };
    share.onSaved = (request, saving) => {
      trial.noteSaved(request);
      history.noteSaved(request, saving);
    };
    tap.listen((request) => (request.isBatch ? () => trial.noteBatch(request) : undefined));
  }
}
