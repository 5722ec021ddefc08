import './theme.css';
import { createRoot } from 'react-dom/client';
import { Fault } from './shell/Boundary.tsx';
import { Shell } from './shell/Shell.tsx';
import { followTheme } from './shell/theme.ts';
import { connect } from './state/session.ts';
import { findHost } from './transport/index.ts';

const root = createRoot(document.getElementById('root') ?? document.body);

followTheme();
try {
  await connect(findHost());
  root.render(<Shell />);
} catch (failure) {
  root.render(
    <Fault title="Kumiko cannot reach its host" failure={failure} onRetry={() => location.reload()}>
      Run <code>kumiko open</code> again. In a browser, use the whole address that it prints.
    </Fault>,
  );
}
