"""Small made-up files in each format."""

GENEPOP = """\
A title, with a comma
Ots1, Ots2
Mito
POP
fish 1 , 098102 0103 02
fish 2,  000102 0000
  01
pop
fish 3 , 102102 0303 00
"""

GTSEQ = """\
Sample,Raw Reads,On-Target Reads,%On-Target,%GT,IFI,Ots1,Ots2,Ots_SEXY3-1
Renegade_1,900,400,44.4,100,0.1,AG,A-,XY,
NTC_1,900,2,0.2,33.3,0,00,TT,00,
Renegade_2,900,400,44.4,66.7,0.1,00,--,XX,
"""

RUBIAS = """\
sample_type,repunit,collection,indiv,age,Ots1,Ots1.1,Ots2,Ots2.1,Mito,Mito.1
reference,North,Upper,b1,NA,T,T,100,104,A,NA
reference,South,Lower,b2,NA,T,-,0,0,G,NA
mixture,NA,Troll,m1,4,,,104,108,A,NA
"""

COLONY_INPUT = """\
'My project'
results
2 ! offspring
2 ! loci
1234
0
2
0
0
0 0 ! polygamy
0 ! clones
1 ! scaling
1 1.0 1.0
0 ! known frequencies
1
2
0
10000
0
1
1

Ots1 Ots2
0 0
0.01 0.01
0.02@
j1 100 104 1 2
j2 0 0 2 2

0.5 0.5
2 2
male 100 100 1 1
unsexed 104 104 2 2

unsexed 104 104 2 2
female 104 108 1 2

0 0
0 0
Made on a day, by a person
"""

BEST_CONFIG = """\
   OffspringID   FatherID   MotherID  ClusterIndex
            j1       male         #1             1
            j2         *1     female             2
"""

PATERNITY = """\
OffspringID,InferredDad1,ProbDad1,InferredDad2,ProbDad2
j1,male,0.9,unsexed,0.05
j2,unsexed,0.3
"""

MATERNITY = """\
OffspringID,InferredMum1,ProbMum1
j2,unsexed,0.4
"""

PARENT_PAIR = """\
OffspringID,InferredDad,InferredMum,Probability
j1,*,#,0.4
j1,male,#,0.35
j1,male,female,0.25
j2,*,#,1
"""

FRANZ = """\
Offspring,Loci Typed,Parent 1,Loci Typed,Parent 2,Loci Typed,LOD,Posterior,Common Loci Typed,\
Mismatches,n_f,n_m,Pair LOD Parent 1,Pair LOD Parent 2,Posterior Parent 1,Posterior Parent 2
j1,2,male,2,,,6.7E+00,0.5945,2,0,3,3,6.7E+00,,0.5945,0.9930,<
j2,1,,,,,0.0E+00,1.0000,1,0,3,3,,,1.0000,1.0000,<
"""


def saved(folder, text, name="file.txt"):
    path = folder / name
    path.write_text(text, encoding="utf-8", newline="")
    return path


def rows_of(frame, *columns):
    chosen = frame[list(columns)] if columns else frame
    return list(
        chosen.astype(object).where(chosen.notna(), None).itertuples(index=False, name=None)
    )
