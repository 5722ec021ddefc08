import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';

interface FaultProps {
  title: string;
  failure: unknown;
  onRetry(): void;
  children: ReactNode;
}

export function Fault({ title, failure, onRetry, children }: FaultProps): ReactNode {
  return (
    <div className="empty shell-fault" role="alert">
      <TriangleAlert size={24} />
      <strong>{title}</strong>
      <code>{failure instanceof Error ? failure.message : String(failure)}</code>
      <span>{children}</span>
      <button type="button" className="button" onClick={onRetry}>
        Try again
      </button>
    </div>
  );
}

interface BoundaryProps {
  /** The view is tried again when this changes. */
  input?: unknown;
  children: ReactNode;
}

/** Keeps one view's fault from taking the window down. */
export class Boundary extends Component<BoundaryProps, { fault?: { cause: unknown } }> {
  override state: { fault?: { cause: unknown } } = {};

  static getDerivedStateFromError(cause: unknown): { fault: { cause: unknown } } {
    return { fault: { cause } };
  }

  override componentDidUpdate({ input }: BoundaryProps): void {
    if (this.state.fault && input !== this.props.input) this.retry();
  }

  private readonly retry = (): void => this.setState({ fault: undefined });

  override render(): ReactNode {
    const { fault } = this.state;
    if (!fault) return this.props.children;
    return (
      <Fault title="This view has stopped" failure={fault.cause} onRetry={this.retry}>
        That is a fault in Kumiko. Your project is not harmed.
      </Fault>
    );
  }
}
