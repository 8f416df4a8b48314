# Each rule's own text. Severities and the thresholds' values are in rules/rule-sets/default.yaml.
Validity:
  unreadable-file:
    fixed: true
    finds: A file, or a row of one, that cannot be split into cells with certainty.
    why: An unclosed quote swallows rows, and an extra comma moves numbers into the wrong column.
    example: A scanned PDF; a row `94,63,94,01,0.08` under a header of four columns.
  too-large:
    fixed: true
    finds: A file beyond the limits on size, cells or nesting, or XML with entities.
    why: No submission needs more, and the limits keep a damaged or hostile file from stalling the check.
    example: A workbook of 30 MB.
  open-question:
    fixed: true
    finds: A file that can be read in more than one way. The question stays open until it is answered.
    why: Only the laboratory knows which reading it meant.
    example: Columns `Before adjustment` and `After adjustment` under one quantity.
  invalid-map:
    fixed: true
    finds: A map that is not well formed, that names what the file or the protocol does not have, or an answer that is none of a question's options.
    why: Numbers would be taken from the wrong cells, or a part of the map would be passed over.
    example: The map of last month's file, used after two rows were added above the table.
  wrong-comparison:
    finds: A file that carries another comparison's identifier.
    why: Two comparisons can share headings, so the wrong template could otherwise pass.
    example: Last year's template, filled in again.
  missing-column:
    fixed: true
    finds: An axis, a required quantity or its uncertainty with no column.
    why: The results cannot be placed or weighted without it.
    example: A table with `spl` and no `U_spl`.
  duplicate-column:
    fixed: true
    finds: Two columns that mean the same thing.
    why: Choosing one would silently drop the other.
    example: Both `spl` and `Lp`.
  missing-point:
    finds: A required result that is absent, blank or a dash; or an uncertainty with no value beside it.
    why: A lost row looks the same as one that was not measured. Optional points and declared scopes are exempt.
    example: No row for 250 Hz.
  unexpected-point:
    fixed: true
    finds: A row at a setting that the protocol does not have. A rounding of a point is that point.
    why: It is usually a typing error, and its results belong somewhere else.
    example: 600 Hz for 630 Hz.
  duplicate-point:
    fixed: true
    finds: A result given twice for one point.
    why: Only one can be evaluated.
    example: Rows for both 105.93 Hz and 105.925 Hz.
  not-a-number:
    fixed: true
    finds: Text, a spreadsheet error, a date, or a formula with no saved value, where a number belongs.
    why: Any guess at it could be wrong.
    example: "`94.O2`, `<0.1` or `#DIV/0!`."
  ambiguous-number:
    fixed: true
    finds: A number that could be read in two ways even after the rest of the file and the protocol are considered.
    why: The two readings are often a factor of a thousand apart.
    example: "`1,005` in a file with decimal points, where both 1.005 and 1005 are plausible."
  too-many-digits:
    fixed: true
    finds: A value whose uncertainty is so small that the 16 digits of the computer's numbers cannot hold it.
    why: The digits that set one laboratory apart from another would be lost.
    example: "`429228004229873.40` Hz with a U of 0.08 Hz. Report the difference from a round number."
  ambiguous-date:
    finds: A date whose day and month could be swapped.
    why: A drift correction depends on the date.
    example: "`03/04/2026`."
  wrong-unit:
    fixed: true
    finds: A unit that cannot be converted to the protocol's, or a level with another reference.
    why: The number would be compared with numbers that mean something else.
    example: A level in Pa; the uncertainty of a level in percent.
  missing-uncertainty:
    finds: A value with no uncertainty.
    why: It can have no weight and no degree of equivalence.
    example: An empty cell under `U_spl`.
  non-positive-uncertainty:
    fixed: true
    finds: An uncertainty that is zero or negative, or a negative component in a budget.
    why: A zero would take all the weight in a weighted mean.
    example: "`0.00`, rounded from 0.004."
  too-few-decimals:
    finds: A column that is short of the protocol's decimals throughout.
    why: Coarse rounding adds a scatter that the stated uncertainty does not cover.
    example: Every level with one decimal, where two are required.
    thresholds:
      share:
        text: The fraction of short values above which the column counts as short throughout. Dropped zeros affect about one value in ten, or one block of a table.
        range: [0, 1]
      distinct_in_general_format:
        text: In a spreadsheet's General format, which hides trailing zeros, this many different values must be short. All would have to end in zero by chance.
        range: [1, 1000000]
  out-of-range:
    finds: A value outside the protocol's plausible range.
    why: It shows a lost sign, a slipped decimal mark or another unit.
    example: A sensitivity of 26.88 dB for -26.88 dB.
  missing-detail:
    finds: A required detail that is absent or cannot be read.
    why: The report needs it, and it is hard to get months later.
    example: No serial number.
  missing-budget:
    finds: No uncertainty budget, where the protocol requires one.
    why: The reported uncertainties cannot be reviewed without it.
    example: The template's Budget sheet left empty.

Reading:
  converted:
    finds: Numbers that were converted from another unit or coverage factor, or derived from others.
    why: Nothing is changed without saying so.
    example: Frequencies in kHz; uncertainties with `k=1`; a length where its deviation is asked for.
  assumed-coverage-factor:
    finds: An uncertainty whose heading states no coverage factor, and has a lower-case u, the word "combined", or a note that may give another. The protocol's is assumed.
    why: It may be a standard uncertainty, half of what is wanted, but many write u for U.
    example: "`u_spl (dB)`."
  assumed-column:
    finds: A column that was recognised by its numbers and not by its heading, or one uncertainty taken to serve several results.
    why: The reader should know what was inferred.
    example: A first column headed `Frequency` that holds exactly the nominal frequencies.
  assumed-encoding:
    finds: A text file whose code page could not be told with certainty. Digits are the same in all of them.
    why: A heading, a unit or a remark may have been read as other letters.
    example: A CSV file with one word in GBK.
  doubtful-remark:
    finds: A remark that may change what the numbers mean. It is quoted.
    why: The numbers are read as they stand, and only a person can judge what the remark does to them.
    example: '"The sensitivities have not been corrected to the reference pressure."'
  struck-out:
    finds: Results that are struck out. They are not read.
    why: The laboratory has withdrawn them, and the pilot should know.
    example: A row with a line through it, above its repeat.
  unknown-column:
    finds: A column that is not understood.
    why: It may hold results under a mistyped heading.
    example: "`phse (deg)`."
  unread-numbers:
    finds: Rows of numbers that belong to no table.
    why: They may be results that lost their headings.
    example: A row of means under the table.
  unread-text:
    finds: Remarks, and details that the protocol does not ask for.
    why: They are not evaluated, and the pilot may want to read them.
    example: A column headed `Comments`.
  mixed-decimal-marks:
    finds: A number with another decimal mark than the rest of the file, and only one possible reading.
    why: It was probably typed by hand afterwards.
    example: "`94,02` among `94.01` and `94.03`."
  hidden-digits:
    finds: A cell that stores more digits than it shows. The stored value is used.
    why: The value that is evaluated is then not quite the one that the participant saw.
    example: 94.0237 shown as 94.02.
  hidden-results:
    finds: Results in hidden rows, columns or sheets. They are read.
    why: They may be old or not meant to be sent.
    example: A hidden sheet with an earlier run.
  outside-scope:
    finds: A result outside the participant's declared scope. It is read and evaluated.
    why: The scope or the file may be out of date.
    example: 3150 Hz from a laboratory whose scope ends at 2500 Hz.
  participant-mismatch:
    finds: A file that names another participant than the one it is checked as, or a participant that is not listed.
    why: One laboratory's results could be evaluated as another's.
    example: A file that states "Participant, A", saved as B.csv in the submissions folder.

Presentation:
  dropped-trailing-zero:
    finds: Some values with too few decimals, in a column that otherwise has them.
    why: Spreadsheets drop trailing zeros, which is harmless; a lost digit looks the same.
    example: "`-26.9` among `-26.89` and `-26.91`."
  uncertainty-digits:
    finds: An uncertainty with more significant digits than usual. Trailing zeros do not count.
    why: More than two are seldom meaningful (JCGM 100:2008, 7.2.6).
    example: "`0.07312`."
    thresholds:
      digits: {text: The most significant digits that pass., range: [1, 20]}
  resolution-mismatch:
    finds: A value and its uncertainty that end at different decimal places.
    why: A value should be rounded to match its uncertainty (JCGM 100:2008, 7.2.6).
    example: "`93.9143` with `0.06`."
    thresholds:
      places: {text: The difference in decimal places that passes., range: [0, 20]}
  detail-mismatch:
    finds: A detail outside its range, other than expected, or unreadable.
    why: Another serial number or edition of the standard can explain a discrepant result.
    example: A pressure coefficient of -0.00184 dB/kPa, a tenth of the usual.

Conformance:
  outside-acceptance-limit:
    finds: A deviation from nominal beyond the limit table's bounds. The bounds are included, and U is not added.
    why: It is a verdict on the instrument, so the submission stays valid.
    example: 1978.7 Hz at the 2 kHz setting, 0.83 % from 1995.26 Hz, where 0.7 % is allowed.
  uncertainty-above-maximum:
    finds: An expanded uncertainty above the limit table's maximum.
    why: Such a result cannot show conformance, whatever its value.
    example: 0.164 dB at 1 kHz, where 0.15 dB is permitted.

Anomalies within a file:
  equals-nominal:
    finds: A whole curve that is exactly the nominal value.
    why: The setting was reported in place of the measurement.
    example: Every level 114.00 dB.
    thresholds:
      points: {text: The fewest points that a curve needs. Two or three may well be nominal by chance., range: [2, 100000]}
  implausible-uncertainty:
    finds: An uncertainty far too large or too small for its value.
    why: It is usually in another unit than it seems, such as percent.
    example: "`0.5` beside `0.1275`, meant as 0.5 %."
    thresholds:
      share_of_range:
        text: The share of the protocol's plausible range that U may span. A wider U says hardly more than the range does.
        range: [0, 1000000]
      steps:
        text: How many times the value's last digit a U may be, where it is also above half the value; and how many times smaller than that digit. Two significant digits of U make at most 100.
        range: [1, 1.0e+30]
  padded-decimals:
    finds: Values whose last required decimal is zero too often.
    why: A zero was added to a coarser reading.
    example: 93.90, 94.00, 94.10 and so on throughout.
    thresholds:
      probability:
        text: The binomial chance of so many zeros, at one in ten each, below which it fires. Equal neighbours count once, so a flat curve is no evidence.
        range: [0, 1]
  repeated-block:
    finds: The results of one level or artefact repeated at another, as values or as deviations from nominal.
    why: One block was pasted over the other. Measured frequencies and uncertainties rightly repeat, and are exempt.
    example: Two microphones with the same sensitivity at every frequency.
    thresholds:
      values: {text: The fewest different values in a curve that repeats whole. A flat curve may repeat by chance., range: [2, 100000]}
      values_in_part:
        text: The fewest different values in a run that repeats in part. It is higher because two like artefacts agree over stretches.
        range: [2, 100000]
  spike:
    finds: One value far outside all that its neighbours on a smooth curve suggest.
    why: It is how a typing error looks. Steps, bends and resonances do not fire.
    example: -26.39 between -26.93 and -26.94.
    thresholds:
      times_u:
        text: How many times the largest U among it and its two neighbours a value must lie outside. A real calibrator's level can stand 2.4 such U off.
        range: [0.1, 1000000]
      times_u_at_ends:
        text: The same for the first and last point, where a response may fall away with nothing beyond to confirm it.
        range: [0.1, 1000000]
  uncertainty-jump:
    finds: One uncertainty much larger or smaller than both its neighbours.
    why: A slipped decimal point changes the result's weight a hundredfold. A step in U does not fire.
    example: 0.7 between 0.07 and 0.07.
    thresholds:
      ratio:
        text: The ratio to both neighbours. A slip gives 10, and still 4 beside a step of 2.5.
        range: [1.1, 1000000]
      ratio_at_ends:
        text: The ratio for the first and last point, both to the neighbour and to the trend. Uncertainties often rise at the ends of a range.
        range: [1.1, 1000000]

Budgets:
  budget-arithmetic:
    finds: A stated combined or expanded uncertainty that the components do not give, beyond what their printed digits allow.
    why: A component was left out of the sum, or of the table. Rounding up is never a finding.
    example: Components of 0.030 and 0.040 with a stated total of 0.045.
    thresholds:
      negligible:
        text: The further fraction of the total that is let pass. An uncertainty is quoted to two digits, so a smaller slip seldom changes it.
        range: [0, 1]
  uncertainty-below-budget:
    finds: A reported uncertainty smaller than the participant's own budget gives, beyond rounding.
    why: The result would get more weight than the laboratory can support.
    example: 0.15 dB reported where the budget gives 0.178 dB.
  unstable-source:
    finds: A sound source whose operating and mounting conditions vary more than the method does.
    why: A more accurate method then gains nothing, and a round robin says little about the method (ISO 5114-1).
    example: sigma_omc of 2 dB with sigma_R0 of 1.5 dB.

The pilot's alone:
  discrepant-result:
    finds: A result far from the median of the other laboratories'. Of two that disagree, neither is blamed.
    why: The laboratory is invited to check for numerical errors while the comparison is still blind.
    example: A level 0.2 dB below four others, with U of 0.08 dB.
    thresholds:
      alpha:
        text: The chance that a sound laboratory is flagged anywhere in its whole submission (Bonferroni).
        range: [0.000000001, 0.5]
  general-scatter:
    finds: Results that scatter beyond their uncertainties even without their few suspects.
    why: No one laboratory is then to blame, so the screen names only those that stand out from the scatter.
    example: Ten results with U of 0.02 g, spread evenly over 0.2 g.
    thresholds:
      alpha: {text: The significance level of the chi-squared test of the rest., range: [0.000000001, 0.5]}
      excess:
        text: How many times its degrees of freedom their chi-squared must be. Over many points, a trifle would be significant.
        range: [1, 1000000]
      minority:
        text: The share of a point's results that may be set aside as suspect. One always may.
        range: [0, 0.5]
      gross:
        text: A result so many robust standard deviations from the median is set aside in any case; and so is a laboratory whose mean squared discrepancy is so many times the median laboratory's.
        range: [1, 1000000]
  artefact-drift:
    finds: A slope, a step or a far repeat in the pilot's dated measurements of the artefact.
    why: A change in the artefact would be blamed on whoever measured it next.
    example: A fall of 0.05 dB between two repeats, each with U of 0.02 dB.
    thresholds:
      alpha: {text: The chance of a false slope or step at any point (Bonferroni)., range: [0.000000001, 0.5]}
      times_u: {text: How many times its U a repeat may lie from the mean of the repeats., range: [0.1, 1000000]}
  inconsistent-reference:
    finds: A reference value whose results fail the chi-squared test at the protocol's alpha.
    why: Its uncertainty is then likely too small.
    example: Chi-squared of 8.30 on 3 degrees of freedom.
  excess-scatter:
    finds: Under a random-effects method, results that fail the chi-squared test, or a tau that is most of U(d).
    why: The scatter widens every U(d), so a blunder can pass as equivalent. With five results, Mandel and Paule's method can fail none.
    example: Four results of 1.000 g and one of 10.000 g, all equivalent.
    thresholds:
      times_u: {text: How many times the median stated u that tau may be., range: [0.1, 1000000]}
  small-spread:
    finds: An uncertainty of the reference value from a spread that is zero, or much less than the stated uncertainties imply.
    why: Results that agree by chance or by rounding would make the reference value look better known than it is.
    example: Two equal results, with U of 0.02 g and 0.04 g.
    thresholds:
      alpha: {text: The chance of so small a spread among sound results., range: [0.000000001, 0.5]}
  suggested-method:
    finds: With `--compare-methods`, the method that the tests of the NIST Decision Tree point to.
    why: It advises. The pilot chooses, and with few laboratories the tests can tell little.
    example: Results that are not homogeneous, but symmetric and normal, suggest bayes-gauss.
    thresholds:
      homogeneity: {text: The significance level of the chi-squared test., range: [0.000000001, 0.5]}
      normality: {text: That of Shapiro and Wilk's test., range: [0.000000001, 0.5]}
      symmetry: {text: "That of Miao, Gel and Gastwirth's test.", range: [0.000000001, 0.5]}
  not-equivalent:
    finds: A degree of equivalence with |d| above U(d).
    why: The result does not support the laboratory's stated uncertainty.
    example: d = -0.206 dB with U(d) = 0.087 dB.
  link-not-equivalent:
    finds: Under linked-single, a linking laboratory whose earlier degree of equivalence has |d| above U(d).
    why: It keeps that figure, so this comparison does not judge it; but the link is weak at this point.
    example: A row of the link table with d = -0.47 and U = 0.39.
  warning-signal:
    finds: A z score, or z' where that counts, that is questionable.
    why: One sound result in twenty does this. Twice running, it calls for action (ISO 13528).
    example: z = 2.4.
    thresholds:
      above: {text: The size of score above which it is given. ISO 13528 sets 2., range: [0.1, 1000]}
  action-signal:
    finds: A z score, or z' where that counts, that is unsatisfactory.
    why: The laboratory should look for the cause.
    example: z = -4.7.
    thresholds:
      from: {text: The size of score from which it is given. ISO 13528 sets 3., range: [0.1, 1000]}
  uncertain-assigned-value:
    finds: An assigned value whose standard uncertainty is not negligible beside sigma_pt.
    why: z would blame laboratories for it, so the signals go by z'.
    example: u of 0.0041 mg/kg with sigma_pt of 0.0066 mg/kg.
    thresholds:
      share: {text: The share of sigma_pt that is negligible. ISO 13528 sets 0.3., range: [0, 1000]}
  inhomogeneous-items:
    finds: Test items that differ from each other by too much beside sigma_pt.
    why: A laboratory's score would depend on which item it was sent.
    example: s_s of 0.012 mg/kg with sigma_pt of 0.028 mg/kg.
    thresholds:
      share: {text: The share of sigma_pt that s_s may reach. ISO 13528 sets 0.3., range: [0, 1000]}
  tied-subsets:
    finds: More than one largest consistent subset.
    why: The reference value then rests on a choice, which the report should state.
    example: Three results of which either outer one can be left out.
  inexact-subset:
    finds: Correlated results with too many subsets to try them all.
    why: The chi-squared rule chose the subset, and a larger one may pass.
    example: Forty results corrected for drift, ten of them discrepant.
  straggler:
    finds: A cell of a round robin that fails Cochran's test, or Grubbs's for one or two outliers, at the first level.
    why: ISO 5725-2 marks it and leaves it in.
    example: One laboratory's spread three times the others'.
    thresholds:
      alpha: {text: The significance level. ISO 5725-2 sets 5 %., range: [0.000000001, 0.5]}
  statistical-outlier:
    finds: A cell that fails one of those tests at the second level.
    why: It stays in until a decision removes it.
    example: One laboratory's mean far from all the others.
    thresholds:
      alpha: {text: The significance level. ISO 5725-2 sets 1 %., range: [0.000000001, 0.5]}
  too-few-results:
    finds: A point with results, but fewer that carry weight than the method needs.
    why: One result is no comparison, so the point gets no reference value.
    example: An optional frequency that one laboratory measured.
  no-results:
    finds: A point with no result, or with all of them withdrawn.
    why: The evaluation accounts for every point.
    example: A withdrawn microphone.
  nothing-evaluated:
    fixed: true
    finds: An evaluation that gives no reference value at any point.
    why: It must not pass for a success.
    example: The weighted mean of results that have no uncertainties.
  no-reference-value:
    finds: Results with no assigned value, no result of the reference laboratory, or a reference value of zero for a relative d.
    why: They get no degree of equivalence; the others are evaluated.
    example: A participant that assigned.csv does not list.
  exact-reference:
    finds: An assigned value, or a result of the reference laboratory, with no uncertainty.
    why: It is taken as exact, which makes U(d) too small if it is not.
    example: An assigned.csv with no column U.
  result-left-out:
    finds: A result that cannot be used although its error was waived, or a round robin's cell with a single result.
    why: No number leaves the evaluation in silence.
    example: A value with no uncertainty.
  less-than-result:
    finds: A result that is only an upper bound.
    why: It takes no weight, and gets no degree of equivalence or score.
    example: <0.015 mg/kg.
  few-degrees-of-freedom:
    finds: In a linear pool, a result with two degrees of freedom or fewer.
    why: Its t distribution has no variance, so its u is taken as the scale, and as the deviation in the pool's uncertainty.
    example: A mean of three readings.
  no-link:
    finds: A point that cannot be linked to the earlier comparison.
    why: It has no linked result; the other points are evaluated.
    example: 80 Hz, where the earlier comparison has only octaves.
  not-connected:
    finds: A laboratory that shares no artefact, directly or through others, with a linking laboratory.
    why: Its deviation cannot be told from its artefact's value.
    example: The only laboratory to measure a replacement microphone.
  impossible-covariance:
    finds: A link whose covariance is missing, given twice, or larger than its uncertainties allow; or correlations that cannot all hold.
    why: It would give a negative variance. The other points are evaluated.
    example: A correlation of 1.2.
  assumed-correlation:
    finds: Generalized least squares with no correlation stated, so that zero is used.
    why: A laboratory's results share systematic effects, and ignoring them makes U(d) too small.
    example: A protocol with linked-gls and no `correlation`.
  drift-allowed-for:
    finds: Results that a decision corrected for drift, or gave an added uncertainty.
    why: Nothing is changed without saying so.
    example: A correction of 0.0002 dB a day.
  uncertainty-added:
    finds: Results that a decision gave an added uncertainty.
    why: Nothing is changed without saying so.
    example: 0.01 g for the artefact's instability in transfer.
  not-applied:
    finds: A decision, or a table of the pilot's, that has no effect on the evaluation.
    why: The report would suggest that it had.
    example: A second correct-drift for the same results.
  no-submission:
    finds: A participant with no accepted submission and no withdrawal.
    why: The evaluation goes on without it, which must not happen by oversight.
    example: A file left in the mailbox.
  unassigned-file:
    fixed: true
    finds: A file among the submissions that is no participant's, or a participant's second.
    why: Its results would be dropped or counted twice.
    example: "`A (1).csv` beside `A.csv`."
  unrecorded-file:
    finds: A file among the submissions that the record does not know, from a participant who is on record.
    why: The record decides which version counts, so the file is not used.
    example: A revision copied in by hand.
  stored-file-changed:
    fixed: true
    finds: A file on record that is gone, or whose hash has changed.
    why: It is no longer what the participant sent.
    example: An original opened in Excel and saved.
  protocol-changed:
    fixed: true
    finds: An edit of the protocol that bears on results which were accepted before it.
    why: Their numbers, meaning or validity would change with no one told. Undo the edit, or adopt it with a reason.
    example: "`coverage_factor` changed from 2 to 1."
  not-frozen:
    finds: A record of format 1, which holds files and no numbers.
    why: Until it is migrated, its files are read afresh each time, and an edit of the protocol goes unnoticed.
    example: A comparison begun with an earlier release, and not written to since.
  carried-over:
    finds: A version accepted in format 1, which today's reader doubts or may read otherwise.
    why: It still counts. Format 1 kept no numbers to compare with, so only the pilot can tell whether they have moved.
    example: A unit in the table's title, which is now converted.

Protocols and other YAML files:
  invalid-yaml:
    fixed: true
    finds: Text that is not YAML, or that has a tag.
    why: Nothing in it can be relied on. Tags are refused so that a file cannot execute anything.
    example: A tab used for indentation.
  cut-at-comment:
    finds: A reason, title, description or remark that runs into a `#` with no quotes around it.
    why: To YAML the rest of the line is a comment, so the report would print half a sentence.
    example: "`reason: Microphone #3 was dropped.`"
  unknown-key:
    fixed: true
    finds: A key that the format does not have.
    why: A typo would otherwise turn a check off.
    example: "`decimal: 2`."
  unused-key:
    finds: A key under `evaluation` that the method does not use.
    why: The author expects an effect that there will not be.
    example: "`sigma_pt` with `method: weighted-mean`."
  repeated-key:
    fixed: true
    finds: A key given twice in one mapping.
    why: YAML would silently keep the last.
    example: Two quantities named `spl`.
  missing-key:
    fixed: true
    finds: A required key that is absent.
    why: There is no safe default for it.
    example: A decision with no `reason`.
  invalid-value:
    fixed: true
    finds: A value of the wrong kind, outside its domain, or at odds with another.
    why: It cannot mean what the author intended.
    example: "`range: [140, 60]`."
  unknown-name:
    fixed: true
    finds: A name that refers to nothing.
    why: What it was meant to select would be passed over.
    example: "`nominal: level_seting`."
  limits-do-not-fit:
    fixed: true
    finds: A limit table in another unit than its quantity, or with no row for any point.
    why: It would judge every result wrongly, or none at all.
    example: The distortion table on a level.
  overlapping-limits:
    fixed: true
    finds: Two rows of a limit table that hold the same frequency.
    why: The verdict would depend on their order.
    example: "`to: 160` followed by `from: 160`."
