//! Looks leaves up, schedules provers and rolls up statuses.
