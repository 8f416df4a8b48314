"""Finds: A stated combined or expanded uncertainty that the components do not give, beyond what their printed digits
    allow.

Why: A component was left out of the sum, or of the table. Rounding up is never a finding.
Example: Components of 0.030 and 0.040 with a stated total of 0.045.
Kind: Budgets
Threshold negligible, from 0 to 1: The further fraction of the total that is let pass. An uncertainty is quoted to two
    digits, so a smaller slip seldom changes it.
"""
