// Turns Millrace's diagnostics channels into OpenTelemetry spans. Copy it and make it yours.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import {
  JOB_CHANNEL,
  type JobMessage,
  STEP_CHANNEL,
  type StepMessage,
} from "@millrace/messaging/telemetry";
import {
  type Context,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type Tracer,
  trace,
} from "@opentelemetry/api";

export interface Tracing {
  /** The context of a running job's span, for spans that its processor makes. */
  contextOf(id: string): Context;
  stop(): void;
}

/** The steps of a run that has this id become children of the job's span. */
export function jobId(queue: string, seq: number): string {
  return `${queue}:${seq}`;
}

/** One span for each attempt at a job, and one for each step. */
export function traceWork(tracer: Tracer): Tracing {
  const jobs = new Map<string, Span>();
  const steps = new WeakMap<object, Span>();

  function contextOf(id: string): Context {
    const span = jobs.get(id);
    return span ? trace.setSpan(ROOT_CONTEXT, span) : ROOT_CONTEXT;
  }

  function onJob(message: unknown): void {
    const { event, queue, job } = message as JobMessage;
    const id = jobId(queue, job.seq);
    if (event === "started") {
      const attributes = {
        "messaging.system": "millrace",
        "messaging.operation.name": "process",
        "messaging.destination.name": queue,
        "messaging.message.id": `${job.seq}`,
        "millrace.attempt": job.attempts,
      };
      const options = { kind: SpanKind.CONSUMER, attributes };
      jobs.set(id, tracer.startSpan(`process ${queue}`, options, ROOT_CONTEXT));
    } else if (event === "stalled") {
      jobs.get(id)?.addEvent(event);
    } else if (event !== "progress") {
      end(jobs.get(id), event, job.error);
      jobs.delete(id);
    }
  }

  function onStep(message: unknown): void {
    const { event, pipeline, step, runId, error, execution } = message as StepMessage;
    if (!execution) return;
    if (event === "started") {
      const options = { attributes: { "millrace.run.id": runId } };
      steps.set(
        execution,
        tracer.startSpan(`${pipeline} ${step}`, options, contextOf(runId ?? "")),
      );
    } else if (event === "retrying") {
      steps.get(execution)?.addEvent(event, { "exception.message": error?.message });
    } else {
      end(steps.get(execution), event, error);
    }
  }

  subscribe(JOB_CHANNEL, onJob);
  subscribe(STEP_CHANNEL, onStep);
  return {
    contextOf,
    stop() {
      unsubscribe(JOB_CHANNEL, onJob);
      unsubscribe(STEP_CHANNEL, onStep);
    },
  };
}

function end(span: Span | undefined, outcome: string, error: Error | undefined): void {
  span?.setAttribute("millrace.outcome", outcome);
  if (error) span?.recordException(error);
  // A step that completes with an error has used its fallback.
  if (error && outcome !== "completed") {
    span?.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
  }
  span?.end();
}
