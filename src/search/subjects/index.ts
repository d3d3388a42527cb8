// Finds what a control system or a trend export names.

export { type ControlPoint, pointsOf, tiesOf } from "./points.js";
export { type SubjectChoice, Subjects, subjectsIn } from "./Subjects.js";
export { subjectStampOf } from "./subjectNames.js";
export { suggestionsFor } from "./suggestions.js";
