-- A workspace of version 2, written by commit ed6024c. Its messages are made up.
BEGIN TRANSACTION;
CREATE TABLE contents (sha256 TEXT PRIMARY KEY, data BLOB NOT NULL);
INSERT INTO contents VALUES('ec26d1fef9dc063e430014d1e83730751e35e5551a7d95d2e6aca2e7c31b49a1',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-01T23:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = A-1
TCA                      = 2026-03-05T06:00:00.000
MISS_DISTANCE            = 40 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90001
OBJECT_NAME              = ALPHA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-01T22:00:00.000
TIME_LASTOB_END          = 2026-03-01T22:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90002
OBJECT_NAME              = DEB 90002
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-01T22:00:00.000
TIME_LASTOB_END          = 2026-03-01T22:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.290000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('45b2f7f5c7bbd4d806cbe2e59813fd9e0567f9157ef06775e89854ad2720dec7',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-02T07:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = A-2
TCA                      = 2026-03-05T06:00:00.000
MISS_DISTANCE            = 20 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90001
OBJECT_NAME              = ALPHA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90002
OBJECT_NAME              = DEB 90002
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.270000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('db72ad09a47a8cfe29c7f1b2adae8cd321d7f9205ccd019b8eaed3dc121ebfec',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-02T08:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = A-3
TCA                      = 2026-03-05T06:00:00.000
MISS_DISTANCE            = 135 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90001
OBJECT_NAME              = ALPHA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = MEME_90001_ALPHA_0612134_special_closepassac21d2ab_unclassified
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T07:00:00.000
TIME_LASTOB_END          = 2026-03-02T07:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90002
OBJECT_NAME              = DEB 90002
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T07:00:00.000
TIME_LASTOB_END          = 2026-03-02T07:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.385000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('4164f7f07291080078f52c40f6424cea8667f4f5f792ad0af47d70269c5184a8',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-02T07:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = C-90012
TCA                      = 2026-03-05T16:00:00.000
MISS_DISTANCE            = 20 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90011
OBJECT_NAME              = BETA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90012
OBJECT_NAME              = DEB 90012
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.270000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('aed7ae34de186d51ffb32625802b7024a9b8bc540bf2327bf93a0106528ecb9b',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-02T07:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = O-90012
TCA                      = 2026-03-05T16:00:00.000
MISS_DISTANCE            = 125 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90011
OBJECT_NAME              = BETA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = BETA_OPERATIONAL
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90012
OBJECT_NAME              = DEB 90012
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.375000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('d914216a46b22d9b715c81fe05ca533b16eace4e9b91a220582cb0cb476fc02c',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-02T07:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = C-90013
TCA                      = 2026-03-06T02:00:00.000
MISS_DISTANCE            = 20 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90011
OBJECT_NAME              = BETA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90013
OBJECT_NAME              = DEB 90013
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.270000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('13d286974da9f4ad0d1f820e9392ce5519e1d1e8486484df70ca97e59922323a',CAST('CCSDS_CDM_VERS = 1.0
CREATION_DATE            = 2026-03-02T07:00:00.000
ORIGINATOR               = TESTER
MESSAGE_ID               = O-90013
TCA                      = 2026-03-06T02:00:00.000
MISS_DISTANCE            = 125 [m]
RELATIVE_SPEED           = 10607 [m/s]
OBJECT                   = OBJECT1
OBJECT_DESIGNATOR        = 90011
OBJECT_NAME              = BETA
OBJECT_TYPE              = PAYLOAD
EPHEMERIS_NAME           = BETA_OPERATIONAL
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = YES
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.25 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 7.5 [km/s]
Z_DOT                    = 0.0 [km/s]
CR_R                     = 1.440000000000000E+02 [m**2]
CT_R                     = 1.264800000000000E+03 [m**2]
CT_T                     = 1.179120000000000E+05 [m**2]
CN_R                     = 8.064000000000000E+01 [m**2]
CN_T                     = 2.356200000000000E+03 [m**2]
CN_N                     = 4.586400000000000E+02 [m**2]
CRDOT_R                  = 1.386000000000000E+00 [m**2/s]
CRDOT_T                  = 4.045999999999999E+01 [m**2/s]
CRDOT_N                  = 2.572500000000000E+00 [m**2/s]
CRDOT_RDOT               = 1.298500000000000E-01 [m**2/s**2]
CTDOT_R                  = 5.304000000000000E-02 [m**2/s]
CTDOT_T                  = 1.547000000000000E+00 [m**2/s]
CTDOT_N                  = 9.827999999999998E-02 [m**2/s]
CTDOT_RDOT               = 1.683500000000000E-03 [m**2/s**2]
CTDOT_TDOT               = 1.825200000000000E-04 [m**2/s**2]
CNDOT_R                  = 1.008000000000000E-01 [m**2/s]
CNDOT_T                  = 2.937600000000000E+00 [m**2/s]
CNDOT_N                  = 1.864800000000000E-01 [m**2/s]
CNDOT_RDOT               = 3.192000000000000E-03 [m**2/s**2]
CNDOT_TDOT               = 1.216800000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 6.336000000000001E-04 [m**2/s**2]
OBJECT                   = OBJECT2
OBJECT_DESIGNATOR        = 90013
OBJECT_NAME              = DEB 90013
OBJECT_TYPE              = DEBRIS
EPHEMERIS_NAME           = NONE
COVARIANCE_METHOD        = CALCULATED
MANEUVERABLE             = N/A
REF_FRAME                = GCRF
TIME_LASTOB_START        = 2026-03-02T06:00:00.000
TIME_LASTOB_END          = 2026-03-02T06:00:00.000
OBS_USED                 = 1204
RESIDUALS_ACCEPTED       = 98.5 [%]
WEIGHTED_RMS             = 0.87
X                        = 7000.375000 [km]
Y                        = 0.0 [km]
Z                        = 0.0 [km]
X_DOT                    = 0.0 [km/s]
Y_DOT                    = 0.0 [km/s]
Z_DOT                    = 7.5 [km/s]
CR_R                     = 5.760000000000000E+02 [m**2]
CT_R                     = 5.059200000000000E+03 [m**2]
CT_T                     = 4.716480000000000E+05 [m**2]
CN_R                     = 3.225600000000000E+02 [m**2]
CN_T                     = 9.424799999999999E+03 [m**2]
CN_N                     = 1.834560000000000E+03 [m**2]
CRDOT_R                  = 5.543999999999999E+00 [m**2/s]
CRDOT_T                  = 1.618400000000000E+02 [m**2/s]
CRDOT_N                  = 1.029000000000000E+01 [m**2/s]
CRDOT_RDOT               = 5.194000000000000E-01 [m**2/s**2]
CTDOT_R                  = 2.121600000000000E-01 [m**2/s]
CTDOT_T                  = 6.188000000000000E+00 [m**2/s]
CTDOT_N                  = 3.931199999999999E-01 [m**2/s]
CTDOT_RDOT               = 6.733999999999999E-03 [m**2/s**2]
CTDOT_TDOT               = 7.300800000000000E-04 [m**2/s**2]
CNDOT_R                  = 4.032000000000000E-01 [m**2/s]
CNDOT_T                  = 1.175040000000000E+01 [m**2/s]
CNDOT_N                  = 7.459200000000000E-01 [m**2/s]
CNDOT_RDOT               = 1.276800000000000E-02 [m**2/s**2]
CNDOT_TDOT               = 4.867200000000000E-04 [m**2/s**2]
CNDOT_NDOT               = 2.534400000000000E-03 [m**2/s**2]
' AS BLOB));
INSERT INTO contents VALUES('54bb6b143757160c3dd0058f1945758284172f9c2436aeb15eecde49e13c0cae',CAST('primary_id,secondary_id,created,tca,pc
90021,90022,2026-03-01T12:00:00.000,2026-03-04T20:00:00.000,3.25e-06
90021,90022,2026-03-02T06:00:00.000,2026-03-04T20:00:00.000,1.25e-09
' AS BLOB));
INSERT INTO contents VALUES('78e21860b1ad3db68c4c35bb423963b5d3a8c38ac6700623b0ba9bcb5bc9b8a1',CAST('ours,theirs,made,closest,chance
90021,90023,2026-03-02T07:00:00.000,2026-03-04T10:00:00.000,8.25e-03
' AS BLOB));
INSERT INTO contents VALUES('b53cb4578899ed8b5799c25ba3faa76df309ea6498ff668613bdb3bf67c60b40',CAST('a,b,c,d,e
90021,90024,2026-03-02T07:00:00.000,2026-03-04T10:00:00.000,7.25e-05
' AS BLOB));
INSERT INTO contents VALUES('6d8c12070b830e84703f7ab8d8be4bc62276c2c0cb18f20626b46e2ea9841f5a',CAST('[{"CDM_ID": "S-1", "CREATED": "2026-03-02 07:00:00", "TCA": "2026-03-06T12:00:00.000", "MIN_RNG": "90", "PC": "2.25e-06", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90025", "SAT_2_NAME": "D\u00e9bris 90025"}]' AS BLOB));
INSERT INTO contents VALUES('86da0711165a5a81454b4163fae7b61a7073df1aa40d955bdce6f2bbae640bc0',CAST('[{"CDM_ID": "S-1", "CREATED": "2026-03-02 07:00:00", "TCA": "2026-03-06T12:00:00.000", "MIN_RNG": "90", "PC": "2.25e-03", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90025", "SAT_2_NAME": "D\u00e9bris 90025"}]' AS BLOB));
INSERT INTO contents VALUES('c730516e00e0c1aa784b01dd47e657b909642c35880f974402bab54d91822d61',CAST('[{"CDM_ID": "W-1", "CREATED": "2026-03-02 05:00:00", "TCA": "2026-03-06T22:00:00.000", "MIN_RNG": "90", "PC": "1.25e-06", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90026", "SAT_2_NAME": "D\u00e9bris 90026"}, {"CDM_ID": "W-2", "CREATED": "2026-03-02 06:00:00", "TCA": "2026-03-06T22:00:00.000", "MIN_RNG": "90", "PC": "4.25e-06", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90026", "SAT_2_NAME": "D\u00e9bris 90026"}, {"CDM_ID": "W-3", "CREATED": "2026-03-02 07:00:00", "TCA": "2026-03-06T22:00:00.000", "MIN_RNG": "90", "PC": "6.25e-03", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90026", "SAT_2_NAME": "D\u00e9bris 90026"}]' AS BLOB));
INSERT INTO contents VALUES('0d3cb4913623396e291858b18f1a000e200f58740ff644cd4dd79782e9905953',CAST('[{"CDM_ID": "X-1", "CREATED": "2026-03-02 07:00:00", "TCA": "2026-03-07T08:00:00.000", "MIN_RNG": "90", "PC": "5.25e-04", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90027", "SAT_2_NAME": "D\u00e9bris 90027"}]' AS BLOB));
INSERT INTO contents VALUES('b5aaefd440d55d820dd5df8b5bd01e34cb9c664ff1f7dfd9050aac866d1ade1f',CAST('[{"CDM_ID": "X-2", "CREATED": "2026-03-02 06:00:00", "TCA": "2026-03-07T08:00:00.000", "MIN_RNG": "90", "PC": "5.25e-04", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90027", "SAT_2_NAME": "D\u00e9bris 90027"}]' AS BLOB));
INSERT INTO contents VALUES('2d997bd83f05a3d598da58419ed256ebbee71539d3dec3537f363052993436d5',CAST('[{"CDM_ID": "P-1", "CREATED": "2026-02-22 00:00:00", "TCA": "2026-02-24T02:00:00.000", "MIN_RNG": "90", "PC": "3.25e-05", "SAT_1_ID": "90021", "SAT_1_NAME": "GAMMA", "SAT_2_ID": "90028", "SAT_2_NAME": "D\u00e9bris 90028"}]' AS BLOB));
CREATE TABLE arrivals (
        id INTEGER PRIMARY KEY AUTOINCREMENT, sha256 TEXT NOT NULL REFERENCES contents,
        size INTEGER NOT NULL, name TEXT NOT NULL, path TEXT NOT NULL, received TEXT NOT NULL, earlier TEXT, columns TEXT,
        UNIQUE (sha256, path));
INSERT INTO arrivals VALUES(1,'ec26d1fef9dc063e430014d1e83730751e35e5551a7d95d2e6aca2e7c31b49a1',4110,'a1.cdm','','2026-03-02T08:05:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(2,'45b2f7f5c7bbd4d806cbe2e59813fd9e0567f9157ef06775e89854ad2720dec7',4110,'a2.cdm','','2026-03-02T08:05:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(3,'db72ad09a47a8cfe29c7f1b2adae8cd321d7f9205ccd019b8eaed3dc121ebfec',4170,'a3.cdm','','2026-03-02T08:25:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(4,'4164f7f07291080078f52c40f6424cea8667f4f5f792ad0af47d70269c5184a8',4113,'c90012.cdm','','2026-03-02T08:35:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(5,'aed7ae34de186d51ffb32625802b7024a9b8bc540bf2327bf93a0106528ecb9b',4126,'o90012.cdm','','2026-03-02T08:40:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(6,'d914216a46b22d9b715c81fe05ca533b16eace4e9b91a220582cb0cb476fc02c',4113,'c90013.cdm','','2026-03-02T08:45:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(7,'13d286974da9f4ad0d1f820e9392ce5519e1d1e8486484df70ca97e59922323a',4126,'o90013.cdm','','2026-03-02T08:50:00+00:00','[]',NULL);
INSERT INTO arrivals VALUES(9,'54bb6b143757160c3dd0058f1945758284172f9c2436aeb15eecde49e13c0cae',177,'/srv/closepass/served/history.csv','/srv/closepass/served/history.csv','2026-03-02T09:20:00+00:00','[[1, "2026-03-02T09:15:00+00:00"]]',NULL);
INSERT INTO arrivals VALUES(10,'78e21860b1ad3db68c4c35bb423963b5d3a8c38ac6700623b0ba9bcb5bc9b8a1',101,'own.csv','','2026-03-02T09:30:00+00:00','[]','[{"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(11,'b53cb4578899ed8b5799c25ba3faa76df309ea6498ff668613bdb3bf67c60b40',79,'other.csv','','2026-03-02T09:35:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(12,'6d8c12070b830e84703f7ab8d8be4bc62276c2c0cb18f20626b46e2ea9841f5a',222,'s1.json','','2026-03-02T09:45:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(13,'86da0711165a5a81454b4163fae7b61a7073df1aa40d955bdce6f2bbae640bc0',222,'s1 corrected.json','','2026-03-02T09:55:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(14,'c730516e00e0c1aa784b01dd47e657b909642c35880f974402bab54d91822d61',666,'w.json','','2026-03-02T10:00:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(15,'0d3cb4913623396e291858b18f1a000e200f58740ff644cd4dd79782e9905953',222,'x1.json','','2026-03-02T10:20:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(16,'b5aaefd440d55d820dd5df8b5bd01e34cb9c664ff1f7dfd9050aac866d1ade1f',222,'x2.json','','2026-03-02T10:20:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
INSERT INTO arrivals VALUES(17,'2d997bd83f05a3d598da58419ed256ebbee71539d3dec3537f363052993436d5',222,'old.json','','2026-03-02T10:35:00+00:00','[]','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
CREATE TABLE event_ids (id TEXT PRIMARY KEY, pair TEXT NOT NULL);
INSERT INTO event_ids VALUES('90001-90002-20260305T060000','90001-90002');
INSERT INTO event_ids VALUES('90011-90012-20260305T160000','90011-90012');
INSERT INTO event_ids VALUES('90011-90013-20260306T020000','90011-90013');
INSERT INTO event_ids VALUES('90021-90022-20260304T200000','90021-90022');
INSERT INTO event_ids VALUES('90021-90023-20260304T100000','90021-90023');
INSERT INTO event_ids VALUES('90021-90024-20260304T100000','90021-90024');
INSERT INTO event_ids VALUES('90021-90025-20260306T120000','90021-90025');
INSERT INTO event_ids VALUES('90021-90026-20260306T220000','90021-90026');
INSERT INTO event_ids VALUES('90021-90027-20260307T080000','90021-90027');
INSERT INTO event_ids VALUES('90021-90028-20260224T020000','90021-90028');
CREATE TABLE journal (
        id INTEGER PRIMARY KEY AUTOINCREMENT, pair TEXT NOT NULL, tca TEXT, days_to_tca REAL NOT NULL,
        time TEXT NOT NULL, text TEXT NOT NULL, author TEXT, status TEXT, deed TEXT, json TEXT);
INSERT INTO journal VALUES(1,'90001-90002','2026-03-05T06:00:00+00:00',2.9583333333333335,'2026-03-02T08:10:00+00:00','Asked for more tracking.
It''s due at 14:00; see “night log”.','zoë',NULL,NULL,NULL);
INSERT INTO journal VALUES(2,'90001-90002','2026-03-05T06:00:00+00:00',2.9583333333333335,'2026-03-02T08:15:00+00:00','Status set to watching.','zoë','watching',NULL,NULL);
INSERT INTO journal VALUES(3,'90001-90002','2026-03-05T06:00:00+00:00',2.9583333333333335,'2026-03-02T08:20:00+00:00','Burn 3.64 mm/s backward for 0.874 s from 2026-03-02 21:34:51 UTC. That reaches the target of 3.0e-6: Pc goes from 1.3e-3 to 2.7e-6.','ana',NULL,'plan','{"schema": 1, "event": "90001-90002-20260305T060000", "target_pc": 3e-06, "burns": [{"kind": "thrust", "start": "2026-03-02T21:34:51.000Z", "duration_s": 0.874, "dv_rtn_mps": [0.0, -0.0036416666666666667, 0.0]}], "events": [{"id": "90001-90002-20260305T060000", "pc_before": 0.001313931529444384, "pc_after": 2.663322348818012e-06, "miss_after_m": 1576.515926772347, "level_before": "red", "level_after": "yellow", "tca": "2026-03-05T06:00:00.000Z", "doubt": null}], "flags": ["needs_screening"], "explanations": {"needs_screening": "Only the events loaded here are checked. The new orbit still needs screening against the catalogue."}, "summary": "Burn 3.64 mm/s backward for 0.874 s from 2026-03-02 21:34:51 UTC. That reaches the target of 3.0e-6: Pc goes from 1.3e-3 to 2.7e-6.", "satellite": "90001", "now": "2026-03-02T08:15:00.000Z", "delta_v_mps": 0.0036416666666666667, "reaches_target": true, "total_pc_before": 0.001313931529444384, "total_pc_after": 2.663322348818012e-06, "trial_name": "MEME_90001_ALPHA_0612134_special_closepassac21d2ab_unclassified"}');
INSERT INTO journal VALUES(4,'90001-90002','2026-03-05T06:00:00+00:00',2.9583333333333335,'2026-03-02T08:20:00+00:00','Status set to manoeuvre planned.','ana','manoeuvre planned',NULL,NULL);
INSERT INTO journal VALUES(5,'90001-90002','2026-03-05T06:00:00+00:00',2.9166666666666665,'2026-03-02T08:30:00+00:00','Adopted the burn of “TESTER, trial MEME_90001_ALPHA_0612134_special_closepassac21d2ab_unclassified for 90001”.','ana',NULL,'adopt','"TESTER, trial MEME_90001_ALPHA_0612134_special_closepassac21d2ab_unclassified for 90001"');
INSERT INTO journal VALUES(6,'satellite 90011',NULL,0.0,'2026-03-02T08:55:00+00:00','Pinned every event of BETA to “TESTER, operator ephemeris for 90011”.','ana',NULL,'pin','"TESTER, operator ephemeris for 90011"');
INSERT INTO journal VALUES(7,'90011-90013','2026-03-06T02:00:00+00:00',3.7916666666666665,'2026-03-02T09:00:00+00:00','Pinned this event to “TESTER, operator ephemeris for 90011”.','zoë',NULL,'pin','"TESTER, operator ephemeris for 90011"');
INSERT INTO journal VALUES(8,'90011-90013','2026-03-06T02:00:00+00:00',3.7916666666666665,'2026-03-02T09:05:00+00:00','Unpinned the series of this event.','zoë',NULL,'pin',NULL);
INSERT INTO journal VALUES(9,'90011-90013','2026-03-06T02:00:00+00:00',3.7916666666666665,'2026-03-02T09:10:00+00:00','Pinned this event to “TESTER, catalogue”.','zoë',NULL,'pin','"TESTER, catalogue"');
INSERT INTO journal VALUES(10,'90021-90022','2026-03-04T20:00:00+00:00',2.5833333333333335,'2026-03-02T09:25:00+00:00','Status set to closed.','ana','closed',NULL,'{"level": "green"}');
INSERT INTO journal VALUES(11,'90021-90024','2026-03-04T10:00:00+00:00',2.125,'2026-03-02T09:40:00+00:00','Status set to closed.','zoë','closed',NULL,'{"level": "red"}');
INSERT INTO journal VALUES(12,'90021-90025','2026-03-06T12:00:00+00:00',4.208333333333333,'2026-03-02T09:50:00+00:00','Status set to closed.',NULL,'closed',NULL,'{"level": "yellow"}');
INSERT INTO journal VALUES(13,'90021-90025','2026-03-06T12:00:00+00:00',4.208333333333333,'2026-03-02T09:55:00+00:00','Reopened: it was closed as yellow, and is red.','Closepass','open',NULL,NULL);
INSERT INTO journal VALUES(14,'90021-90026','2026-03-06T22:00:00+00:00',0.0,'2026-03-02T10:05:00+00:00','Withdrew the message W-2 of 2026-03-02 06:00:00 UTC for GAMMA and Débris 90026: Looked like a duplicate','ana',NULL,'withdraw',NULL);
INSERT INTO journal VALUES(15,'90021-90026','2026-03-06T22:00:00+00:00',0.0,'2026-03-02T10:10:00+00:00','Restored the message W-2 of 2026-03-02 06:00:00 UTC for GAMMA and Débris 90026: It was not','zoë',NULL,'restore',NULL);
INSERT INTO journal VALUES(16,'90021-90026','2026-03-06T22:00:00+00:00',0.0,'2026-03-02T10:15:00+00:00','Withdrew the message W-3 of 2026-03-02 07:00:00 UTC for GAMMA and Débris 90026: Made from the wrong ephemeris','ana',NULL,'withdraw',NULL);
INSERT INTO journal VALUES(17,'90021-90027','2026-03-07T08:00:00+00:00',5.041666666666667,'2026-03-02T10:25:00+00:00','Is this ours?',NULL,NULL,NULL,NULL);
INSERT INTO journal VALUES(18,'90021-90027','2026-03-07T08:00:00+00:00',0.0,'2026-03-02T10:30:00+00:00','Withdrew the 2 files uploaded with x1.json: A rehearsal''s files','zoë',NULL,'withdraw',NULL);
INSERT INTO journal VALUES(19,'90021-90028','2026-02-24T02:00:00+00:00',2.0833333333333335,'2026-03-02T10:40:00+00:00','Passed without a burn.','ana',NULL,NULL,NULL);
CREATE TABLE radii (object_id TEXT PRIMARY KEY, radius_m REAL NOT NULL CHECK (radius_m > 0));
INSERT INTO radii VALUES('90011',6.5);
INSERT INTO radii VALUES('90013',2.5);
CREATE TABLE settings (name TEXT PRIMARY KEY, json TEXT NOT NULL);
INSERT INTO settings VALUES('thresholds','{"red": 5e-05, "green": 5e-08}');
INSERT INTO settings VALUES('column mappings','[{"primary_id": "a", "secondary_id": "b", "created": "c", "tca": "d", "pc": "e"}, {"primary_id": "ours", "secondary_id": "theirs", "created": "made", "tca": "closest", "pc": "chance"}]');
CREATE TABLE models (name TEXT PRIMARY KEY, sha256 TEXT NOT NULL, data BLOB NOT NULL);
INSERT INTO models VALUES('fleet','91d8ff8a33aee0d7b8ad35ddd10024ebdc36d013680077571d5957b2f644e432',CAST('version = 1

[defaults]
lead_hours = 6.0
blackouts = [
    [
        "2026-03-04T01:00:00Z",
        "2026-03-04T02:00:00Z",
    ],
]

[satellites.90001]
name = "Alpha One"
radius_m = 4.0
mass_kg = 120.0
lead_hours = 12.0
thrust_n = 0.5
drag_area_m2 = [
    0.03,
    0.3,
]
red = 0.0002
green = 1e-08
target_pc = 3e-06
blackouts = [
    [
        "2026-03-03T10:00:00Z",
        "2026-03-03T14:00:00Z",
    ],
]

[satellites.90011]
mass_kg = 300.0

[satellites.90021]
' AS BLOB));
INSERT INTO models VALUES('size table','5064a51930d05fd27e1df0b837ce94557c9282cf80beda7cf8fdc8bc9ad8d383',CAST('{"90002":[3.0,0.5,40.0,10.0,false,false],"90012":[1.5,0.0,null,0.0,false,false]}' AS BLOB));
INSERT INTO models VALUES('trend model','5b830e3ec9e1281d8765f4954c7789e36f24338687fb44250a12b5a567ae1542',CAST('{"format":"closepass-trend-model",
"version":1,
"event_count":80,
"simulated":false,
"neural":{"networks":[{"layers":[[[0.28,0.22,0.07,0.35],[-0.33,-0.44,-0.26,0.04],[-0.24,-0.15,-0.29,-0.19],[-0.3,0.11,0.24,-0.14],[-0.06,-0.17,0.16,0.03],[0.48,-0.33,0.11,0.13],[-0.11,0.18,-0.43,0.64],[-0.4,0.28,-0.34,0.35],[-0.12,0.05,0.02,0.33],[-0.1,-0.89,-0.23,0.06],[-0.13,0.23,0.3,-0.04],[-0.45,0.42,0.32,-0.09],[0.63,-0.1,-0.34,-0.05],[0.32,-0.28,0.59,-0.27],[0.29,0.16,-0.05,0.32],[-0.45,0.41,-0.02,-0.16],[0.22,0.32,0.23,0.6],[0.32,0.39,-0.16,0.03],[0.17,-0.01,0.09,0.13],[0.25,-0.03,-0.1,-0.25],[-0.27,0.35,-0.03,0.24],[-0.39,-0.58,-0.31,0.34],[0.32,0.1,-0.24,-0.04],[-0.09,-0.1,-0.75,-0.26],[-0.06,0.45,0.05,0.42],[-0.12,-0.08,-1.17,0.14],[0.16,0.53,-0.15,0.03],[-0.21,-0.35,-0.21,-0.1],[0.41,0,-0.24,0.04],[0.07,-0.2,0.34,-0.57],[-0.06,0.2,-0.4,0.11],[0.39,0.14,-0.51,-0.22],[0.37,0.09,0,0.13],[0.22,-0.21,-0.09,0.04],[-0.16,-0.04,0.39,-0.29],[0.58,0.56,-0.51,-0.04],[0.1,-0.23,-0.22,-0.07],[0.22,-0.15,0.55,0.09],[-0.03,0.43,0.19,0.11],[-0.1,0.54,0.24,-0.06],[-0.47,0.11,-0.34,-0.51],[-0.08,0.08,0.38,0.08],[0.24,-0.37,-0.01,0.04],[0.26,0.03,0.24,-0.15],[0.11,0.12,-0.37,0.05]],[[-0.1,-0.57,0.29,-0.11,-0.26,-0.11,0.04,0.45,-0.05,0.14,0.41,0.16,0.32,-0.14,0.23,-0.02,0.32,-0.3,-0.23,0.38,-0.06,-0.11,0.02,-0.21,0.4,-0.37,-0.05,0.1,-0.03,-0.24,-0.26,0.13,-0.31,0.19,-0.46,-0.17,0.01,-0.38,0.2,-0.01,-0.31,-0.46,-0.47,0.02,-0.35,-0.41,-0.07,0.68,0.08,0.23],[0.06,0.23,-0.4,-0.13,0.08,-0.01,-0.06,-0.2,-0.08,-0.23,-0.73,-0.36,0.14,0.47,0.54,0.03,0.27,0.27,-0.21,-0.51,0.01,-0.53,-0.1,0.18,-0.43,0.01,0.37,0.11,0.16,0.27,0.52,0.05,0.37,-0.02,-0.16,0.09,-0.18,-0.17,-0.18,-0.69,0.03,-0.38,-0.03,0.43,-0.16,-0.16,0.41,0.16,0.29,-0.11],[0.22,-0.21,-0.2,0.18,-0.18,0.23,0.72,-0.51,-0.23,0.34,-0.04,0.35,-0.3,0.1,-0.05,0.04,0.1,-0.37,-0.32,0.42,0.09,0.03,-0.01,0.11,-0.35,-0.3,0.39,0.05,0.26,-0.18,0.41,0.1,0.14,0.16,-0.24,-0.56,-0.32,0.49,0.39,-0.1,-0.09,0.31,-0.05,-0.39,0.38,0.14,-0.75,-0.09,0.04,0.14],[0.05,-0.19,-0.03,0.09,-0.08,-0.11,0.38,-0.28,-0.1,-0.61,0.16,0.25,0.16,0.28,0.13,0.1,0.14,-0.08,0.36,-0.1,-0.44,0.25,0.56,-0.29,-0.03,-0.21,-0.11,0.01,-0.37,-0.08,-0.44,-0.17,-0.36,-0.32,-0.52,0.37,0.15,-0.58,-0.18,-0.2,-0.21,-0.43,0.23,-0.12,0.14,0.16,0.41,-0.54,0.52,0.38],[0.17,0.72,0.06,0.25,-0.22,0.34,0.05,-0.14,0.64,-0.09,0,-0.06,-0.23,0.16,0.22,0.11,-0.71,0.3,-0.11,-0.36,0.18,0.17,-0.31,0.74,-0.36,-0.52,-0.35,0.43,-0.05,-0.11,-0.02,-0.18,-0.21,-0.19,0.21,0.31,-0.32,0.07,0.24,-0.32,-0.15,-0.31,-0.39,0.03,-0.22,0.19,-0.01,0.12,-0.09,-0.19]]]}]},
"peak":{"networks":[{"layers":[[[0.12,-0.52,-0.13,-0.04],[-0.43,0.56,-0.16,0.42],[-0.2,-0.07,0.36,0.09],[0.06,0.08,-0.41,-0.12],[-0.29,0.06,-0.16,-0.01],[-0.02,-0.01,-0.01,-0.2],[-0.32,-0.2,0.32,0.11],[0.18,0.41,-0.35,0.15],[-0.32,-0.1,0.15,0.48],[-0.23,-0.03,0.35,-0.45],[0.11,-0.09,-0.26,0.04],[0.18,-0.27,0.11,0.05],[-0.37,0.47,0.33,-0.26],[-0.18,0.23,-0.15,-0.55],[0.31,0,0.57,0.11],[0.06,0.86,-0.05,-0.29],[0.07,0.34,-0.35,-0.27],[0.13,-0.96,-0.33,0.24],[-0.18,-0.49,0.58,-0.42],[-0.16,-0.11,0.02,-0.11],[-0.02,0.02,-0.03,0.03],[-0.71,0.13,-0.42,-0.65],[0.41,-0.39,0.05,-0.23],[-0.2,0.15,-0.31,0.11],[0.11,0.35,-0.1,0.31],[0.52,0.48,0.18,0.13],[0.85,0.67,-0.23,0.28],[0.18,0.02,0.05,0.15],[0.28,0.07,0.1,0.42],[0.1,0.16,0.3,0.49],[0.37,0.11,0.06,-0.37],[0.09,-0.31,-0.31,0.2],[-0.03,0.14,-0.19,0.36],[0.04,0.36,0.2,0.05],[-0.14,0.01,0.25,0.21],[-0.36,0.31,-0.06,0.24],[-0.21,0.19,-0.24,0.04],[-0.09,-0.09,-0.17,-0.05],[-0.52,0.26,0.29,-0.13],[-0.41,-0.19,0.28,0.19],[-0.09,0.27,-0.31,-0.18],[0.14,-0.03,-0.18,-0.75],[0.2,0.1,-0.52,0.18],[0,0.08,0.28,-0.22],[0.21,0.21,0.23,0.49],[0.2,-0.17,0.54,-0.33]],[[-0.14],[-0.29],[-0.03],[0.32],[0.39]]]}]},
"last_value":{"error_quantiles":[-2.69505,-2.42122,-2.14739,-2.01952,-1.90968,-1.85017,-1.80418,-1.76425,-1.72715,-1.69302,-1.66128,-1.63103,-1.60106,-1.57232,-1.54871,-1.52188,-1.48448,-1.44838,-1.41625,-1.38424,-1.35964,-1.33575,-1.31528,-1.2945,-1.27555,-1.2577,-1.23845,-1.21776,-1.19671,-1.17672,-1.15946,-1.14521,-1.12934,-1.11242,-1.09498,-1.07407,-1.05416,-1.03683,-1.01882,-0.999494,-0.98085,-0.962231,-0.943032,-0.927032,-0.912981,-0.90017,-0.887837,-0.870977,-0.849837,-0.833368,-0.821877,-0.807047,-0.790028,-0.773597,-0.757125,-0.740932,-0.724816,-0.707877,-0.691295,-0.676188,-0.665413,-0.654792,-0.644336,-0.633736,-0.621567,-0.607072,-0.594286,-0.583666,-0.573825,-0.565043,-0.555964,-0.546436,-0.537536,-0.527784,-0.515678,-0.501607,-0.488953,-0.478,-0.467442,-0.456558,-0.443571,-0.430501,-0.419176,-0.408506,-0.396677,-0.384504,-0.3726,-0.355821,-0.336651,-0.321766,-0.309137,-0.293649,-0.277073,-0.264556,-0.255371,-0.243561,-0.230172,-0.219102,-0.208524,-0.194842,-0.179381,-0.1677,-0.15799,-0.146496,-0.135844,-0.126193,-0.11799,-0.111454,-0.104756,-0.0974189,-0.0899395,-0.0825572,-0.0745938,-0.0653281,-0.0566491,-0.050285,-0.0425416,-0.0336343,-0.0263974,-0.0214878,-0.0162914,-0.0120433,-0.0063526,0.00148181,0.00789687,0.013195,0.0190294,0.0272188,0.0363233,0.044493,0.0516806,0.0596016,0.069147,0.0814098,0.0942326,0.103932,0.110965,0.118664,0.130595,0.142301,0.147373,0.15322,0.169398,0.186652,0.202695,0.217493,0.229121,0.240337,0.253486,0.267662,0.283025,0.299496,0.31769,0.335239,0.352806,0.371151,0.389475,0.404961,0.420654,0.44143,0.463013,0.481548,0.500819,0.521769,0.542062,0.557833,0.573223,0.591116,0.61038,0.632683,0.657007,0.680743,0.704206,0.734611,0.773796,0.807276,0.827791,0.848148,0.869179,0.892603,0.925288,0.957244,0.99147,1.02601,1.06043,1.09517,1.12138,1.14489,1.17221,1.20011,1.23716,1.28343,1.34157,1.41468,1.48213,1.53874,1.60393,1.69959,1.80351,1.97346,2.14342]},
"look_up":{"table":[[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.8,-9.6,-9.6,-9.5,-9.4,-9.4,-9.3,-9.3,-9.2,-9.1,-9.1,-9.0,-9.0,-8.9,-8.8,-8.8,-8.8,-8.8,-8.7,-8.7,-8.7,-8.6,-8.4,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-7.9,-7.8,-7.7,-7.7,-7.6,-7.6,-7.5,-7.5,-7.5,-7.4,-7.3,-7.3,-7.3,-7.2,-7.2,-7.1,-7.0,-6.9,-6.9,-6.9,-6.7,-6.7,-6.6,-6.6,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.1,-6.0,-5.9,-5.9,-5.8,-5.6,-5.4,-5.2,-4.9,-4.8,-4.7,-4.6,-4.5,-4.4,-4.2,-4.0,-3.7,-3.5,-3.2,-3.0,-2.7,-2.6,-1.9,-1.5,-0.9],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.8,-9.7,-9.6,-9.5,-9.5,-9.4,-9.3,-9.3,-9.2,-9.1,-9.1,-9.0,-9.0,-8.9,-8.8,-8.8,-8.8,-8.8,-8.7,-8.7,-8.7,-8.6,-8.6,-8.4,-8.4,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-7.9,-7.8,-7.7,-7.7,-7.6,-7.6,-7.5,-7.5,-7.4,-7.4,-7.3,-7.2,-7.2,-7.2,-7.1,-7.1,-7.1,-6.9,-6.9,-6.9,-6.8,-6.7,-6.7,-6.6,-6.6,-6.5,-6.5,-6.4,-6.3,-6.3,-6.2,-6.2,-6.1,-6.0,-5.9,-5.8,-5.5,-5.4,-4.9,-4.8,-4.7,-4.6,-4.4,-4.3,-4.0,-3.6,-3.2,-3.0,-2.7,-2.5,-2.1,-1.6,-0.9,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.8,-9.7,-9.6,-9.5,-9.4,-9.3,-9.3,-9.2,-9.1,-9.1,-9.0,-9.0,-8.9,-8.8,-8.8,-8.8,-8.7,-8.7,-8.7,-8.6,-8.6,-8.4,-8.3,-8.2,-8.2,-8.1,-8.1,-8.0,-8.0,-7.8,-7.8,-7.7,-7.7,-7.6,-7.6,-7.6,-7.5,-7.5,-7.4,-7.3,-7.3,-7.2,-7.2,-7.2,-7.1,-7.1,-7.1,-6.9,-6.9,-6.9,-6.8,-6.8,-6.7,-6.7,-6.6,-6.6,-6.5,-6.5,-6.4,-6.3,-6.3,-6.2,-6.1,-6.0,-5.9,-5.8,-5.8,-5.6,-5.4,-5.0,-4.8,-4.7,-4.6,-4.4,-4.4,-4.0,-3.9,-3.6,-3.5,-3.1,-2.9,-2.6,-2.3,-2.2,-1.6,-0.9,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.8,-9.6,-9.5,-9.4,-9.3,-9.3,-9.2,-9.1,-9.0,-9.0,-8.9,-8.8,-8.8,-8.8,-8.7,-8.7,-8.7,-8.6,-8.5,-8.4,-8.3,-8.3,-8.2,-8.2,-8.1,-8.1,-8.0,-7.8,-7.8,-7.7,-7.7,-7.6,-7.6,-7.6,-7.5,-7.5,-7.4,-7.4,-7.3,-7.3,-7.2,-7.2,-7.2,-7.1,-7.1,-6.9,-6.9,-6.9,-6.8,-6.8,-6.7,-6.7,-6.7,-6.6,-6.5,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.1,-5.9,-5.8,-5.8,-5.7,-5.6,-5.5,-5.1,-4.9,-4.8,-4.6,-4.4,-4.4,-4.2,-3.9,-3.6,-3.5,-3.2,-2.8,-2.6,-2.5,-2.2,-1.8,-0.9,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.8,-9.6,-9.5,-9.4,-9.4,-9.3,-9.2,-9.1,-9.0,-9.0,-9.0,-8.9,-8.8,-8.8,-8.7,-8.7,-8.7,-8.6,-8.6,-8.4,-8.4,-8.3,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-7.8,-7.8,-7.7,-7.6,-7.6,-7.6,-7.5,-7.5,-7.4,-7.4,-7.3,-7.3,-7.3,-7.2,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.8,-6.8,-6.7,-6.7,-6.6,-6.6,-6.6,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.1,-5.9,-5.8,-5.8,-5.7,-5.6,-5.5,-5.4,-5.0,-4.9,-4.7,-4.6,-4.4,-4.3,-4.1,-4.0,-3.8,-3.5,-3.2,-2.9,-2.6,-2.5,-2.2,-2.1,-1.0,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.8,-9.7,-9.5,-9.5,-9.4,-9.3,-9.2,-9.1,-9.0,-9.0,-8.9,-8.8,-8.8,-8.7,-8.7,-8.7,-8.6,-8.5,-8.4,-8.4,-8.3,-8.2,-8.2,-8.1,-8.1,-8.0,-8.0,-7.8,-7.8,-7.7,-7.7,-7.6,-7.6,-7.5,-7.5,-7.4,-7.4,-7.3,-7.3,-7.3,-7.2,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.7,-6.7,-6.7,-6.6,-6.6,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.1,-5.9,-5.8,-5.8,-5.8,-5.7,-5.6,-5.5,-5.4,-5.2,-5.0,-4.9,-4.8,-4.7,-4.5,-4.4,-4.2,-4.1,-3.9,-3.5,-3.2,-3.0,-2.6,-2.5,-2.2,-2.1,-1.0,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.8,-9.7,-9.5,-9.5,-9.4,-9.2,-9.1,-9.0,-9.0,-8.9,-8.8,-8.8,-8.7,-8.7,-8.6,-8.6,-8.5,-8.4,-8.4,-8.3,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-7.9,-7.8,-7.8,-7.7,-7.6,-7.6,-7.6,-7.5,-7.4,-7.3,-7.3,-7.3,-7.2,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.8,-6.7,-6.7,-6.6,-6.6,-6.5,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.1,-6.0,-5.9,-5.9,-5.8,-5.8,-5.7,-5.6,-5.6,-5.5,-5.4,-5.2,-5.1,-4.9,-4.9,-4.7,-4.7,-4.4,-4.3,-4.1,-3.9,-3.5,-3.2,-2.7,-2.6,-2.4,-2.2,-2.1,-1.0,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.7,-9.6,-9.5,-9.4,-9.3,-9.1,-9.0,-8.9,-8.8,-8.7,-8.7,-8.7,-8.6,-8.6,-8.5,-8.4,-8.4,-8.3,-8.2,-8.2,-8.1,-8.1,-8.0,-8.0,-7.9,-7.8,-7.8,-7.7,-7.6,-7.6,-7.5,-7.5,-7.4,-7.3,-7.3,-7.3,-7.3,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.7,-6.7,-6.6,-6.6,-6.5,-6.5,-6.4,-6.3,-6.3,-6.2,-6.2,-6.2,-6.1,-6.1,-5.9,-5.9,-5.8,-5.8,-5.7,-5.7,-5.6,-5.6,-5.5,-5.4,-5.4,-5.3,-5.1,-5.0,-4.9,-4.8,-4.6,-4.4,-4.3,-4.1,-3.9,-3.8,-3.3,-2.8,-2.6,-2.4,-2.2,-2.1,-1.3,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-10.0,-9.8,-9.7,-9.5,-9.4,-9.2,-9.1,-9.0,-9.0,-8.9,-8.7,-8.7,-8.6,-8.6,-8.5,-8.4,-8.4,-8.3,-8.2,-8.2,-8.1,-8.1,-8.1,-8.0,-7.9,-7.8,-7.8,-7.7,-7.7,-7.6,-7.5,-7.5,-7.4,-7.3,-7.3,-7.3,-7.3,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.7,-6.6,-6.6,-6.5,-6.5,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.1,-6.1,-6.1,-6.0,-5.9,-5.9,-5.8,-5.7,-5.7,-5.6,-5.6,-5.5,-5.5,-5.4,-5.3,-5.2,-5.1,-5.0,-4.9,-4.7,-4.6,-4.4,-4.3,-4.2,-4.1,-3.9,-3.8,-3.6,-3.2,-2.7,-2.5,-2.3,-2.2,-1.7,-0.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-9.9,-9.7,-9.5,-9.4,-9.3,-9.1,-9.0,-8.9,-8.7,-8.7,-8.6,-8.5,-8.4,-8.4,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-8.0,-7.9,-7.8,-7.7,-7.7,-7.6,-7.6,-7.5,-7.5,-7.4,-7.3,-7.3,-7.3,-7.3,-7.2,-7.1,-7.0,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.7,-6.6,-6.5,-6.5,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.1,-6.1,-6.1,-6.0,-5.9,-5.9,-5.9,-5.8,-5.7,-5.7,-5.6,-5.6,-5.6,-5.5,-5.5,-5.4,-5.3,-5.2,-5.2,-5.0,-4.9,-4.9,-4.8,-4.7,-4.6,-4.4,-4.3,-4.3,-4.2,-4.2,-4.0,-3.9,-3.8,-3.5,-2.9,-2.7,-2.5,-2.3,-2.0,-1.1],[-10.0,-10.0,-10.0,-10.0,-10.0,-9.7,-9.5,-9.4,-9.3,-9.1,-9.0,-8.9,-8.7,-8.6,-8.6,-8.4,-8.3,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-8.0,-7.9,-7.8,-7.7,-7.6,-7.6,-7.5,-7.5,-7.4,-7.3,-7.3,-7.3,-7.3,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.7,-6.6,-6.5,-6.5,-6.5,-6.4,-6.4,-6.3,-6.2,-6.2,-6.2,-6.2,-6.2,-6.1,-6.1,-6.0,-5.9,-5.9,-5.9,-5.8,-5.8,-5.7,-5.7,-5.6,-5.6,-5.5,-5.5,-5.4,-5.3,-5.3,-5.2,-5.2,-5.1,-5.0,-5.0,-4.9,-4.9,-4.7,-4.7,-4.6,-4.4,-4.3,-4.3,-4.3,-4.2,-4.1,-4.0,-3.9,-3.8,-3.6,-3.0,-2.7,-2.5,-2.2,-1.5],[-10.0,-10.0,-10.0,-10.0,-9.7,-9.6,-9.4,-9.4,-9.2,-9.0,-8.9,-8.8,-8.7,-8.6,-8.5,-8.4,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-7.9,-7.9,-7.8,-7.7,-7.7,-7.6,-7.5,-7.4,-7.4,-7.3,-7.3,-7.3,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.7,-6.6,-6.5,-6.5,-6.5,-6.4,-6.3,-6.3,-6.2,-6.2,-6.2,-6.2,-6.1,-6.1,-6.0,-5.9,-5.9,-5.9,-5.9,-5.8,-5.7,-5.7,-5.6,-5.6,-5.5,-5.5,-5.4,-5.3,-5.3,-5.2,-5.2,-5.2,-5.1,-5.0,-5.0,-4.9,-4.9,-4.8,-4.7,-4.7,-4.6,-4.4,-4.3,-4.3,-4.3,-4.2,-4.1,-4.0,-3.9,-3.8,-3.7,-3.1,-2.9,-2.5,-2.1,-1.5],[-10.0,-10.0,-10.0,-9.9,-9.7,-9.5,-9.4,-9.2,-9.0,-8.9,-8.6,-8.6,-8.4,-8.3,-8.2,-8.1,-8.1,-8.1,-8.0,-8.0,-7.9,-7.8,-7.7,-7.7,-7.6,-7.6,-7.5,-7.3,-7.3,-7.3,-7.3,-7.2,-7.1,-7.1,-7.0,-6.9,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.6,-6.5,-6.5,-6.5,-6.5,-6.4,-6.3,-6.2,-6.2,-6.2,-6.2,-6.1,-6.1,-6.1,-6.0,-6.0,-5.9,-5.9,-5.9,-5.8,-5.7,-5.7,-5.7,-5.6,-5.5,-5.5,-5.4,-5.4,-5.3,-5.3,-5.2,-5.2,-5.2,-5.1,-5.1,-5.0,-4.9,-4.9,-4.9,-4.8,-4.7,-4.7,-4.6,-4.4,-4.3,-4.3,-4.3,-4.2,-4.2,-4.0,-3.9,-3.9,-3.7,-3.5,-2.9,-2.7,-2.0,-1.5],[-10.0,-9.9,-9.6,-9.4,-9.3,-9.1,-9.0,-8.7,-8.5,-8.3,-8.2,-8.1,-8.1,-8.1,-8.1,-8.0,-7.9,-7.9,-7.8,-7.7,-7.7,-7.6,-7.5,-7.4,-7.3,-7.3,-7.3,-7.3,-7.2,-7.1,-7.0,-6.9,-6.9,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.6,-6.5,-6.5,-6.5,-6.5,-6.4,-6.3,-6.3,-6.2,-6.2,-6.2,-6.2,-6.1,-6.1,-6.1,-6.0,-6.0,-5.9,-5.9,-5.9,-5.9,-5.8,-5.7,-5.7,-5.6,-5.6,-5.5,-5.5,-5.4,-5.3,-5.3,-5.3,-5.2,-5.2,-5.2,-5.1,-5.0,-4.9,-4.9,-4.9,-4.8,-4.7,-4.7,-4.6,-4.4,-4.4,-4.3,-4.3,-4.3,-4.3,-4.2,-4.2,-4.0,-4.0,-3.9,-3.8,-3.7,-3.4,-2.9,-2.7,-2.2,-1.5],[-10.0,-9.7,-9.4,-9.2,-9.0,-8.8,-8.6,-8.2,-8.1,-8.1,-8.1,-8.0,-8.0,-7.9,-7.8,-7.8,-7.7,-7.6,-7.6,-7.5,-7.5,-7.4,-7.3,-7.3,-7.3,-7.2,-7.1,-7.1,-7.0,-7.0,-6.9,-6.9,-6.8,-6.8,-6.8,-6.7,-6.5,-6.5,-6.5,-6.5,-6.4,-6.3,-6.3,-6.2,-6.2,-6.2,-6.2,-6.1,-6.1,-6.1,-6.1,-6.0,-5.9,-5.9,-5.9,-5.8,-5.7,-5.7,-5.7,-5.6,-5.5,-5.5,-5.5,-5.4,-5.3,-5.3,-5.3,-5.3,-5.2,-5.2,-5.2,-5.1,-5.0,-5.0,-4.9,-4.9,-4.9,-4.7,-4.7,-4.6,-4.4,-4.4,-4.3,-4.3,-4.3,-4.3,-4.3,-4.2,-4.2,-4.0,-4.0,-3.9,-3.9,-3.8,-3.7,-3.6,-3.2,-2.9,-2.7,-2.3,-1.5]],"error_quantiles":[-2.56891,-2.34038,-2.11185,-1.99374,-1.88922,-1.83114,-1.78543,-1.74045,-1.69556,-1.66218,-1.63826,-1.6021,-1.55118,-1.50604,-1.47145,-1.43699,-1.4049,-1.37458,-1.34827,-1.32143,-1.28757,-1.25379,-1.22122,-1.19054,-1.1727,-1.15687,-1.13312,-1.10722,-1.0838,-1.05686,-1.02715,-1.00097,-0.977899,-0.959442,-0.942414,-0.926784,-0.911348,-0.898932,-0.886542,-0.869668,-0.852286,-0.838436,-0.82522,-0.807467,-0.789261,-0.773614,-0.758408,-0.742619,-0.726532,-0.712403,-0.697692,-0.681556,-0.66546,-0.649529,-0.632602,-0.614839,-0.597118,-0.581469,-0.572398,-0.562826,-0.547123,-0.528915,-0.515258,-0.50437,-0.494623,-0.484627,-0.471582,-0.457531,-0.442793,-0.427274,-0.413482,-0.401271,-0.386807,-0.370139,-0.355051,-0.342363,-0.329105,-0.313653,-0.297793,-0.280169,-0.262009,-0.249216,-0.23681,-0.22553,-0.214614,-0.201938,-0.189669,-0.180784,-0.17278,-0.160405,-0.145041,-0.131113,-0.118065,-0.106226,-0.0980929,-0.0906621,-0.0832455,-0.0767709,-0.06991,-0.0627417,-0.0559775,-0.0504857,-0.0415656,-0.0314242,-0.0250971,-0.0192017,-0.0146947,-0.0113905,-0.00776814,-0.00344314,0.00143233,0.00751212,0.0163752,0.0261357,0.0338334,0.0411123,0.0478212,0.0550014,0.0634921,0.0718637,0.0813583,0.0870716,0.0907245,0.102047,0.114999,0.12356,0.130595,0.137729,0.145296,0.154572,0.165226,0.178446,0.19252,0.207392,0.222356,0.237869,0.256753,0.272517,0.28388,0.295539,0.310166,0.326105,0.340555,0.354013,0.370147,0.387364,0.402245,0.416413,0.432237,0.448069,0.464602,0.481004,0.492785,0.502733,0.521103,0.549816,0.573055,0.585756,0.599542,0.617178,0.634851,0.6557,0.675705,0.691954,0.7084,0.723814,0.738434,0.753401,0.768467,0.791946,0.821655,0.852859,0.885374,0.920477,0.956042,0.986885,1.01297,1.03869,1.05873,1.08012,1.11007,1.1395,1.15999,1.18033,1.22372,1.2699,1.3117,1.35221,1.39347,1.43548,1.48154,1.53075,1.57921,1.62731,1.67365,1.71523,1.76099,1.82308,1.9033,2.12962,2.35593]},
"vertex_fitted":{"prior":{"means":[-8.61546,0.511985,-0.0246584],"variances":[6.60094,0.471844,0.00353023],"noise_shape":1.61628,"noise_scale":0.603058}},
"beta":{"form":"quadratic","populations":[{"share":1.0,"floor_coefficients":[-2.42594,-0.593386,-0.10022],"mean_coefficients":[-1.20038,0.132596,-0.000996747],"floor_sigma":3.6221,"mean_sigma":0.756455,"precision":13.1525}]},
"beta_threshold":{"form":"threshold","populations":[{"share":1.0,"floor_coefficients":[-2.12398,-1.40462,0.216413,-0.358595,-0.737686,-0.167184],"mean_coefficients":[-1.45417,0.505468,-0.0942938,-0.577008,-0.16852,0.0319151],"floor_sigma":3.57677,"mean_sigma":0.753999,"precision":13.336}]},
"beta_previous":{"form":"previous_value","populations":[{"share":1.0,"floor_coefficients":[-1.52609,-0.752761,-3.1058],"mean_coefficients":[-2.42696,0.0549524,-0.00954106,0.000112907,4.38619],"floor_sigma":2.72571,"mean_sigma":0.170359,"precision":21.1852}]},
"beta_clusters":{"form":"quadratic","populations":[{"share":0.532352,"floor_coefficients":[-2.49437,-1.39028,0.114384],"mean_coefficients":[-0.461814,-0.0365445,0.00939559],"floor_sigma":0.345912,"mean_sigma":0.690828,"precision":24.3932},{"share":0.467648,"floor_coefficients":[-0.634785,-0.29115,-0.170494],"mean_coefficients":[-2.32536,0.407909,-0.0168812],"floor_sigma":3.43217,"mean_sigma":0.740088,"precision":11.4038}]},
"pace":{"days_to_tca":[0.121523,0.406974,0.692425,0.977875,1.26333,1.54878,1.83423,2.11968,2.40513,2.69058,2.97603,3.26148,3.54693,3.83238,4.11783,4.40328,4.68874,4.97419,5.25964,5.54509,5.83054,6.11599,6.40144,6.68689,6.97234],"mean":[-8.03707,-7.84488,-7.67272,-7.47222,-7.26193,-7.11058,-7.0374,-6.99928,-6.95734,-6.90206,-6.85661,-6.83532,-6.83666,-6.85757,-6.87647,-6.84754,-6.75005,-6.60684,-6.44801,-6.28886,-6.13169,-5.98234,-5.86332,-5.79961,-5.80396],"loadings":[[1.46834,1.60423,1.68443,1.7865,1.92882,2.06975,2.15952,2.17515,2.1061,1.96378,1.81515,1.7262,1.69025,1.65217,1.5617,1.44247,1.3595,1.33387,1.34912,1.36816,1.33471,1.21021,1.02005,0.818644,0.625031],[-1.39396,-1.28185,-1.0106,-0.687209,-0.39836,-0.199835,-0.103839,-0.0724818,-0.0441903,0.0260169,0.149749,0.280282,0.3702,0.393024,0.385919,0.406204,0.434286,0.466958,0.534765,0.63246,0.707447,0.694746,0.568492,0.333229,-0.0288978],[-0.919145,-0.739944,-0.422963,-0.0593375,0.253403,0.473948,0.605281,0.667317,0.684384,0.663435,0.601987,0.506788,0.376169,0.160189,-0.150216,-0.447665,-0.633436,-0.704112,-0.713112,-0.702767,-0.674643,-0.585758,-0.389526,-0.0849728,0.312062],[-0.724969,-0.03564,0.454618,0.672416,0.598181,0.29215,-0.111366,-0.457646,-0.623856,-0.535748,-0.248023,0.0667317,0.297559,0.383826,0.323015,0.190828,0.047341,-0.0848985,-0.175509,-0.199678,-0.156552,-0.0707615,0.0335267,0.13421,0.201098]],"noise_variance":0.493811}}
' AS BLOB));
INSERT INTO models VALUES('realism','c18216f1cd70f4e8c233aa7d53917899048658ece1f5f992750fc0d9cf075339',CAST('{"format": "closepass-realism-profiles", "version": 1, "method": "matrix", "profiles": [
{"subject":{"object_id":"90002","object_type":null,"role":null,"horizon_days":2.0,"operator_ephemeris":null},"source":"residuals.csv","simulated":false,"count":200,"sigma_factor":1.1286991996160807,"flags":[{"code":"not_whitened","text":"Whitening was turned off, so they are taken to be independent."}],"scores":{"nominal":{"cramer_von_mises":0.3561049905381704,"log_likelihood":-6.05156989197053},"matrix":{"cramer_von_mises":0.0828236142401314,"log_likelihood":-5.1045281801687405},"scalar":{"cramer_von_mises":0.08921296285527741,"log_likelihood":-5.056158703273643},"percentile":{"cramer_von_mises":0.12448093707761447,"log_likelihood":-5.118073812897398}},"distances":[0.149155,0.663088,0.892482,0.985231,1.1344,1.22237,1.32628,1.39274,1.50847,1.63372,1.68331,1.76122,1.81935,1.89819,1.98086,2.01899,2.09806,2.17374,2.22527,2.28956,2.42336,2.55955,2.61138,2.66745,2.7386,2.75875,2.76372,2.84954,2.86324,2.95257,3.0104,3.20588,3.30762,3.4161,3.61969,3.8103,4.11681,4.30014,4.32034,4.34675,4.61513,4.62368,4.78166,4.86725,4.93312,4.98055,6.23214,7.18588,7.38365,7.72142,7.92548,8.10706,8.49279,9.01422],"shares_beyond":[0.995025,0.930348,0.870647,0.81592,0.761194,0.711443,0.666667,0.621891,0.58209,0.542289,0.507463,0.477612,0.442786,0.41791,0.38806,0.363184,0.338308,0.318408,0.298507,0.278607,0.258706,0.243781,0.228856,0.21393,0.199005,0.18408,0.174129,0.164179,0.154229,0.144279,0.134328,0.124378,0.114428,0.109453,0.0995025,0.0945274,0.0895522,0.0845771,0.079602,0.0746269,0.0696517,0.0646766,0.0597015,0.0547264,0.0497512,0.0447761,0.039801,0.0348259,0.0298507,0.0248756,0.0199005,0.0149254,0.00995025,0.00497512],"whitening":null,"mixtures":{"matrix":{"weights":[0.82841,0.17159],"roots":[1.03851,0.140824,0.970343,0.0304547,0.0859005,0.998367,3.05058,-0.635928,2.41399,-0.450756,0.186949,2.75767],"r_hat":1.0077791312991669,"effective_draws":393.3183005799846,"seed":0,"draws":{"weights":[0.00841321,0.00158679,0.00805346,0.00194654,0.0084022,0.0015978,0.00872846,0.00127154,0.00887108,0.00112892,0.00872089,0.00127911,0.00780332,0.00219668,0.00885176,0.00114824,0.0087161,0.0012839,0.00855867,0.00144133,0.00843907,0.00156093,0.00887157,0.00112843,0.00768663,0.00231337,0.00738588,0.00261412,0.00817201,0.00182799,0.00782114,0.00217886,0.00857482,0.00142518,0.00830945,0.00169055,0.00868422,0.00131578,0.00873257,0.00126743,0.00856732,0.00143268,0.0084569,0.0015431,0.00831731,0.00168269,0.00874306,0.00125694,0.00791882,0.00208118,0.00133761,0.00866239,0.00166693,0.00833307,0.00191121,0.00808879,0.00172008,0.00827992,0.00182716,0.00817284,0.00198804,0.00801196,0.00184054,0.00815946,0.00239402,0.00760598,0.00198153,0.00801847,0.00239555,0.00760445,0.000992747,0.00900725,0.0013371,0.0086629,0.000965445,0.00903456,0.00221171,0.00778829,0.00171258,0.00828742,0.00118032,0.00881968,0.00250641,0.00749359,0.00127078,0.00872922,0.00204363,0.00795637,0.00193659,0.00806341,0.00142478,0.00857522,0.00195383,0.00804617,0.0021914,0.0078086,0.00252101,0.00747899,0.0017527,0.0082473,0.00210696,0.00789304,0.00251508,0.00748492,0.00111429,0.00888571,0.00146245,0.00853755,0.00111458,0.00888542,0.00177076,0.00822924,0.00134989,0.00865011,0.002675,0.007325,0.00165365,0.00834635,0.00100775,0.00899225,0.00203798,0.00796202,0.00225984,0.00774016,0.00146977,0.00853023,0.00223387,0.00776613,0.00124954,0.00875046,0.00152987,0.00847013,0.00254217,0.00745783,0.00219112,0.00780888,0.00185008,0.00814992,0.00200075,0.00799925,0.00136121,0.00863879,0.00195131,0.00804869,0.001462,0.008538,0.00139694,0.00860306,0.00254768,0.00745232,0.00150658,0.00849342,0.00281849,0.00718151,0.00129864,0.00870136,0.00210345,0.00789655,0.00146506,0.00853494,0.000943178,0.00905682,0.00129013,0.00870987,0.00127549,0.00872451,0.00239802,0.00760198,0.0015321,0.0084679,0.00174914,0.00825086,0.00150417,0.00849583,0.00136979,0.00863021,0.00177536,0.00822464,0.0016983,0.0083017,0.0022592,0.0077408,0.00110656,0.00889344,0.00162437,0.00837563,0.00128555,0.00871445,0.000908335,0.00909166,0.00193795,0.00806205,0.00128096,0.00871904,0.00150991,0.00849009,0.0016766,0.0083234,0.00158811,0.00841189],"roots":[1.01969,0.0868918,1.01137,0.0836274,0.00566042,1.00011,2.43574,-0.554389,2.5588,-0.464986,0.562446,2.55537,0.963281,0.078603,0.917453,-0.0175117,0.0439228,1.00807,2.23253,-0.589174,2.07165,0.147275,0.163087,2.43643,0.981531,0.222113,0.978634,0.139038,0.110666,0.919639,2.24165,-0.349365,2.37082,-0.108383,0.529487,2.60225,0.964472,0.180558,0.892225,0.0770762,0.100961,0.98607,3.12845,0.0146328,2.5638,0.00664472,0.220747,2.30004,1.01297,0.142432,0.99429,0.0634041,-0.0412033,1.00924,3.90726,-2.32045,2.50034,-0.414779,-0.155719,2.86372,0.979406,0.269164,0.915642,0.149047,0.145153,0.952266,3.74612,0.203295,2.31013,-1.06386,0.455392,2.79715,1.07414,0.156162,0.872023,0.170145,-0.0362294,0.977925,2.90083,0.148939,2.55761,-0.890088,0.755744,2.92362,1.12517,0.218656,1.01777,-0.0714107,0.142403,1.07797,2.95512,-0.724157,2.40941,-1.53256,-0.149027,2.60623,0.989795,0.0526408,0.953085,0.143743,0.0260619,0.979929,4.09008,-1.34599,2.3855,0.229628,-0.975269,3.10133,1.00431,0.197083,0.973424,-0.0310968,0.0751948,1.00264,4.11321,-0.312645,2.61311,-0.770262,0.723942,2.80235,1.08253,0.129086,0.990572,0.00395789,0.089216,0.948746,2.8252,-0.121304,2.40532,0.0873355,0.559203,2.82966,1.03754,0.213203,0.927659,-0.0699366,0.124926,1.0479,3.21408,-0.153349,2.66339,-0.639371,0.0791204,2.47359,0.860046,-0.0170819,0.906239,0.00279326,0.0897307,0.864874,2.42969,-0.508632,2.07666,-0.721834,-0.0886189,2.4982,1.06655,0.0528134,0.995092,0.0822653,0.250612,1.20643,3.15496,-0.619206,2.07623,-0.557864,-0.260025,2.97477,0.98305,0.0500403,0.89713,0.035667,0.196468,0.972198,2.84929,-0.693126,2.36051,0.1555,0.0269866,2.64816,0.99537,0.0896495,0.969385,0.0258859,0.0736455,1.00983,2.64593,-0.195901,2.7767,0.161225,0.70901,2.32477,1.04967,0.258372,0.916889,0.0181348,0.0652411,1.10806,2.93087,-0.731109,2.49353,-1.4218,-0.0302286,2.38304,1.0612,0.0611609,0.913044,0.00524499,0.0401601,0.896042,2.80468,-0.400135,2.17067,-0.0141769,0.067137,2.58006,0.974191,0.220509,0.972166,0.0233087,0.0816523,0.992149,3.67413,-1.03835,2.54493,-0.342806,0.344035,3.09088,1.07368,0.230426,1.01996,0.0132918,0.0736213,1.07652,4.01923,-0.299572,2.23439,-1.55236,-0.516846,3.87748,0.985146,0.269377,1.01191,0.0341626,0.194778,0.895412,3.3461,-0.770552,2.21993,-0.165773,0.116973,2.65196,0.942377,0.0747154,0.904736,0.0591649,0.0349293,0.833748,2.5095,-0.376368,2.14329,0.423087,-0.451331,2.63801,0.944441,0.0444796,1.01824,-0.0451613,0.08362,0.958248,3.18227,-0.933264,2.39318,-0.632496,1.44811,3.88685,1.02814,0.224973,0.995141,0.0512787,0.313399,1.05813,3.84097,-0.962086,2.51483,-0.57926,-0.640321,2.56899,0.871738,0.13956,0.89469,0.0241716,0.223089,0.964162,2.84983,0.49916,2.32714,-0.177571,0.327053,2.33413,2.65007,-0.354692,2.35724,-1.30483,0.245305,2.90478,0.979062,0.235887,0.958034,0.132841,0.0753734,0.937545,2.76626,-0.788955,2.38949,0.725826,1.03172,2.91647,1.09438,0.0986821,0.933951,0.0770809,0.105427,0.948016,2.98269,0.0600943,2.32623,0.0413357,0.37704,2.62724,0.9779,0.0897961,1.02737,0.0701422,0.24334,0.907864,3.03989,-0.60115,2.42211,-0.926552,0.275329,2.35008,0.928682,0.0797317,1.0413,0.131505,0.00617506,0.980099,2.7842,-0.555433,1.80472,-1.01553,0.238944,2.57658,0.995493,0.221943,1.00762,0.0627547,-0.0400759,1.02255,3.16678,-0.943932,2.21509,0.182005,0.21366,2.50915,1.09421,0.0222532,0.914473,0.140182,-0.0175431,0.895508,3.69022,-1.6104,2.68097,-0.381246,1.07246,2.88011,1.12721,0.115984,1.10013,0.0349024,0.0690681,1.03734,4.00796,-0.662684,2.21915,-0.210832,0.164062,2.23237,1.14884,0.217441,0.912827,-0.018351,0.110994,1.01898,2.89284,0.323063,2.53088,-0.290585,-0.37729,2.58355,0.924246,0.190198,0.923596,-0.0307889,0.0290202,0.999458,3.12822,-0.802586,2.24777,0.290155,0.786243,2.69095,1.02828,0.102791,1.04096,0.138515,0.0468079,0.902283,3.64825,-1.04234,2.82905,-1.69508,1.20501,2.68566,1.0154,0.195134,0.975396,0.0804866,0.164962,1.00655,3.99308,-0.646629,2.59187,-0.662929,0.508129,2.74492,1.02444,-0.00582883,0.918686,-0.063733,0.228672,1.1231,3.35584,-0.572419,2.59042,-0.0527716,1.41935,2.8971,1.12561,0.196258,1.17537,0.0277481,0.0651693,0.999783,2.64021,-0.0976669,2.31001,-0.299562,0.0857679,2.28665,0.987805,0.0528485,0.837946,0.0900944,0.0899397,1.01841,2.7586,-0.328497,2.60268,-0.373349,0.754244,2.4131,1.07696,0.100335,1.00592,-0.0891269,0.19314,1.00382,3.0376,-0.623432,2.20111,-0.433641,-0.0349065,2.84776,1.04528,0.0822363,0.946814,-0.0419287,0.151286,1.03936,2.92653,-0.521228,2.23773,-0.688524,0.31611,2.31397,0.899454,0.205604,0.925347,-0.0452654,-0.17803,1.02524,3.32144,-0.512553,2.23936,0.240321,0.0817686,2.6922,1.07421,0.176764,0.910568,0.135198,0.180381,1.00178,3.34779,0.0162711,2.02383,-0.394122,-0.0901348,2.61152,1.01036,0.0427115,1.08052,-0.281714,0.161764,0.918157,2.81403,-0.432354,2.50812,-0.663532,-0.243031,2.78552,1.0536,0.227091,0.997703,0.147851,0.118077,1.00427,2.65941,-0.881262,2.13104,-0.261866,0.222971,2.77657,1.08097,0.181549,0.907552,0.257062,0.197895,0.88283,2.97469,0.0123378,2.25633,-0.216218,-0.359737,3.00045,0.978953,0.0938556,0.880527,0.0810654,0.137662,0.985121,2.57968,-0.738962,2.30122,-0.380361,0.395571,2.72683,1.08015,0.118062,1.01499,-0.0123862,0.213746,1.07528,2.77082,-0.663093,1.7914,-0.659305,-0.088198,2.53769,0.966068,0.282558,0.973786,-0.0432964,0.146221,1.018,2.50846,-0.397661,2.42401,-0.23744,-0.234937,2.89413,1.17331,0.153086,0.98128,-0.0648257,0.0445416,0.904479,2.63317,-0.231774,2.09866,0.0941782,0.188155,2.37333,1.03469,0.0684208,0.952317,-0.226074,-0.0270354,1.01932,2.37591,-0.698452,1.93058,-0.883047,0.683108,2.30754,0.956843,0.314523,0.788088,-0.0575059,-0.0852531,0.943199,3.39483,-0.740421,2.11048,-0.642543,-0.369076,2.93918,1.04701,0.0935393,1.02994,0.168691,0.102398,1.03444,3.85539,-1.05043,2.52988,-0.250278,-0.0593962,2.31429,1.05631,0.122205,0.937726,0.0360149,0.257723,1.00426,3.59633,0.524296,2.53385,0.00543654,0.871549,2.90774,0.964695,0.14956,0.937487,0.0311004,0.216795,0.981311,2.38454,-0.383702,2.53487,-0.197387,0.425497,3.02609,0.945416,0.0950704,0.93023,-0.0499727,-0.0590779,1.02273,2.954,-1.12612,2.53899,-0.282358,0.0448722,2.60822,1.039,0.00164192,0.986873,0.0180446,-0.0611017,1.11876,2.24779,-0.312138,2.03621,-0.165865,0.376859,2.05864,0.965267,0.10782,0.978277,0.0256598,0.178605,0.94712,3.72593,-1.06013,3.00476,-0.107886,0.211177,2.57141,1.08662,0.217243,1.02588,-0.0340454,-0.0401492,1.02837,3.55247,-1.25193,2.78362,-1.44069,0.219029,2.40511,1.08225,0.128952,1.01212,0.0215988,0.335671,1.01634,2.51869,0.256947,2.78666,0.317688,0.759647,2.8748,1.13589,0.182102,0.874155,-0.0338116,-0.00378383,0.934278,3.17587,0.290255,2.30354,0.0900765,0.450198,2.92155,0.920942,0.118267,0.892429,-0.0445852,0.131593,1.03888,3.07245,-0.681386,2.37405,-1.10238,0.596502,2.98363,1.12115,0.162067,0.996154,0.12262,0.130343,0.867707,3.04212,-1.40531,2.29365,0.254643,-0.132629,2.60989,1.05014,0.336604,0.911125,0.0710618,0.103139,0.961515,2.89531,-0.279249,2.21468,0.103488,0.0429803,3.04414,1.00393,0.115987,1.01547,-0.0106006,0.0917542,0.958885,3.37538,-0.733559,2.2293,0.687384,1.07097,3.59982,0.878125,0.0987844,1.0463,0.0596264,0.165349,0.966031,3.22562,-0.824871,2.01148,-0.792921,0.468158,2.4311,0.952315,-0.0225476,0.894275,-0.0879698,0.112995,1.07937,3.37488,-0.0757675,2.24579,-0.881002,0.689255,2.96846,0.972434,0.101114,0.893556,0.035887,0.0336229,1.02156,2.66046,-0.296615,2.09434,-0.704626,0.201163,2.63183,1.07132,0.150232,0.986892,0.103803,0.0823375,1.00869,3.03496,-0.785418,2.2701,0.647803,-0.478021,2.31288,0.954282,-0.0201345,0.993847,0.00411424,0.153036,0.964998,3.10389,-1.52798,2.48165,-0.00767819,0.265429,2.38993,1.09547,0.259617,0.922296,-0.0131186,0.0150713,0.965638,3.4509,-0.750243,1.973,-0.563186,-0.0457033,2.27693,0.990622,0.154583,0.949785,-0.0581194,0.141103,0.839699,2.61438,-0.896979,2.55683,-0.508163,0.422366,2.61354,1.06187,0.291535,0.949626,0.0854762,0.0873511,0.962976,3.56456,-0.668018,2.21912,-0.447036,-0.662963,2.39075,1.08333,0.233989,0.877067,-0.011959,-0.0214657,1.15313,2.65449,-0.211844,1.94097,0.118858,0.210337,2.34566,1.07191,0.243733,0.894918,-0.0704339,0.0542667,0.917305,3.62045,-0.388581,3.00039,-1.47287,0.159955,2.7272,1.05114,0.125582,0.953378,-0.0465478,-0.00249814,1.04113,2.13744,-0.502617,1.96728,-0.223155,-0.0115089,2.00177,0.908777,0.261443,0.968041,0.0663907,-0.0266228,0.877791,2.92007,-0.633557,2.02442,0.102457,-0.490975,2.78907,0.987018,-0.0100445,0.984693,0.134666,0.196049,0.924458,2.81232,-1.4147,2.24314,-1.10419,0.619654,2.21921,1.07231,0.0636514,0.83398,-0.068076,-0.0440019,0.903112,2.31279,-0.9238,2.24047,-0.195566,-0.142865,2.56396,1.13067,0.149636,0.923478,0.110038,0.114753,1.06513,2.54442,-0.535049,2.40573,-0.63867,0.43773,2.92771,1.06952,0.0548047,0.941358,-0.10981,0.0935136,1.10504,2.4816,-1.38916,2.29155,-0.168625,0.288041,2.16145,1.10514,0.135197,0.909112,0.129544,0.112546,0.991913,4.83529,-0.665094,2.54978,0.0258288,1.27671,2.67027,1.07007,0.183794,1.07753,0.104411,0.089083,1.05681,2.81556,-0.132533,2.28113,-0.924001,0.138859,2.32835,0.935421,0.187646,1.0104,0.0487144,0.100534,0.961838,3.2153,-0.157335,2.68861,-1.62171,-0.238933,3.02642,1.09979,0.149235,0.997517,0.00387462,0.213952,0.990368,2.67815,-0.285731,2.98522,-0.40408,0.704736,2.80094,1.02257,0.191279,0.896479,0.0494,0.100929,0.904602,3.43263,-1.11086,2.74737,-0.144308,0.596746,2.77026,1.12574,0.103657,1.03449,-0.0199071,0.0961969,1.03077,2.83873,-0.516031,2.27921,-0.822987,-0.111766,2.75091,1.12647,0.191222,0.915526,-0.0403388,0.208523,1.06237,2.99062,-0.526942,2.36166,-1.49969,-0.104951,2.80597,1.06739,0.172735,0.902019,-0.100872,0.0593414,1.03795,2.75907,-0.654562,2.31022,-0.332374,0.613366,2.22925,1.12443,0.0217876,0.992983,-0.0242661,0.179282,0.975347,2.56611,-0.368977,1.98124,0.0485875,0.452738,2.51995,1.06268,0.160838,0.975986,0.19051,0.0479776,1.01161,3.58692,-0.943733,1.90198,0.43747,0.481468,3.14322,1.03574,0.0750089,1.00922,-0.0518797,0.0163181,1.07553,3.48465,0.0425548,2.42583,-0.833932,-0.381724,2.4922,1.04888,0.212086,1.03097,0.0719863,0.0950804,0.988329,3.99395,-0.496242,2.89648,-1.32442,-0.539023,3.89438,1.14363,0.167436,1.00869,-0.0058015,0.0406066,1.0029,3.37853,-1.29774,2.38985,-0.668832,0.440141,2.72369,1.11195,-0.125168,1.07388,0.0363493,0.140514,1.07144,2.81082,-0.0940887,2.27878,-1.1544,-0.629081,2.60732,1.08411,0.151188,0.943454,0.165313,0.146029,1.00442,3.72265,-0.168716,2.17253,-0.500742,0.433199,3.92938,1.00962,0.125116,0.999335,0.0335535,0.00525,1.10639,2.50828,-0.166168,2.53797,0.490742,0.0133863,2.46326,0.995348,0.137258,0.96823,0.0291861,-0.0736391,0.959547,2.7345,-0.865789,2.59545,-0.456795,0.0263877,2.53482,1.06656,0.141491,1.10833,0.134927,0.0520126,0.882201,3.89504,-1.38103,2.23398,-1.29668,0.116766,2.84014,1.03506,0.123099,1.03072,0.0647212,0.146084,0.951648]}},"scalar":{"weights":[0.0944141,0.722431,0.0857472,0.0974073],"roots":[0.603521,0.0,0.603521,0.0,0.0,0.603521,1.05548,0.0,1.05548,0.0,0.0,1.05548,1.71616,0.0,1.71616,0.0,0.0,1.71616,3.3679,0.0,3.3679,0.0,0.0,3.3679]},"percentile":{"weights":[0.005,0.01,0.005,0.005,0.005,0.01,0.05,0.19,0.14,0.105,0.135,0.065,0.025,0.095,0.03,0.01,0.005,0.005,0.01,0.005,0.005,0.015,0.005,0.025,0.005,0.035],"roots":[0.557885,0.0,0.557885,0.0,0.0,0.557885,0.711182,0.0,0.711182,0.0,0.0,0.711182,0.833109,0.0,0.833109,0.0,0.0,0.833109,0.883479,0.0,0.883479,0.0,0.0,0.883479,0.934066,0.0,0.934066,0.0,0.0,0.934066,0.95631,0.0,0.95631,0.0,0.0,0.95631,1.00018,0.0,1.00018,0.0,0.0,1.00018,1.03531,0.0,1.03531,0.0,0.0,1.03531,1.05916,0.0,1.05916,0.0,0.0,1.05916,1.10749,0.0,1.10749,0.0,0.0,1.10749,1.13076,0.0,1.13076,0.0,0.0,1.13076,1.16241,0.0,1.16241,0.0,0.0,1.16241,1.20287,0.0,1.20287,0.0,0.0,1.20287,1.25381,0.0,1.25381,0.0,0.0,1.25381,1.27275,0.0,1.27275,0.0,0.0,1.27275,1.33402,0.0,1.33402,0.0,0.0,1.33402,1.35682,0.0,1.35682,0.0,0.0,1.35682,1.38945,0.0,1.38945,0.0,0.0,1.38945,1.44936,0.0,1.44936,0.0,0.0,1.44936,1.50854,0.0,1.50854,0.0,0.0,1.50854,1.6144,0.0,1.6144,0.0,0.0,1.6144,1.66102,0.0,1.66102,0.0,0.0,1.66102,1.71857,0.0,1.71857,0.0,0.0,1.71857,1.7546,0.0,1.7546,0.0,0.0,1.7546,2.16031,0.0,2.16031,0.0,0.0,2.16031,2.50072,0.0,2.50072,0.0,0.0,2.50072]}},"by_components":[{"weights":[0.832447,0.167553],"roots":[1.03447,0.135416,0.976298,0.0291044,0.0863107,0.993766,3.08171,-0.632053,2.42465,-0.452131,0.190257,2.7878]},{"weights":[0.543318,0.213661,0.150948,0.0920727],"roots":[1.09169,0.154581,0.982188,-0.000998848,0.105433,1.00961,1.07435,-0.0714879,1.09833,-0.145431,-0.0612779,1.16098,3.15911,-0.681204,2.45479,-0.456744,0.188084,2.819,0.819226,0.557825,0.681591,0.580079,0.0518795,0.607203]},{"weights":[0.41054,0.234221,0.140839,0.106578,0.0592559,0.048566],"roots":[1.1569,0.0349838,1.04986,-0.133402,0.0461883,1.12919,1.00827,0.0455426,1.00363,-0.0589229,0.070509,0.973184,3.19946,-0.736646,2.48523,-0.496908,0.156135,2.86265,0.884228,0.62445,0.680824,0.663852,0.0499804,0.601401,0.62808,-0.110134,0.944946,0.309176,-0.279967,0.936287,1.51336,0.639704,0.901758,0.308772,0.338541,0.885758]},{"weights":[0.345651,0.177776,0.130735,0.125626,0.11521,0.0510615,0.0388194,0.0151204],"roots":[1.0697,-0.105989,1.05771,-0.256037,0.0124691,1.16647,1.10693,0.158169,0.924706,-0.0430959,0.0572057,1.04491,3.18711,-0.893793,2.39452,-0.61261,-0.0756365,2.81002,1.55317,0.44684,0.959669,0.0891711,0.182874,0.787898,0.893576,0.646474,0.6793,0.747833,0.00768355,0.573488,0.656634,-0.202346,0.949874,0.263818,-0.581924,1.01412,0.873516,0.115828,1.17183,0.432198,0.204209,0.627728,1.52533,1.41558,1.79178,1.81159,0.750326,0.911614]},{"weights":[0.163625,0.155213,0.107875,0.101538,0.0939165,0.0703976,0.0688555,0.0533878,0.0508665,0.0480939,0.0476127,0.0386184],"roots":[1.17266,0.11641,0.971863,-0.176465,0.14994,1.19773,1.25279,0.414283,0.793666,0.109656,0.229351,1.01376,1.1845,0.220809,1.0344,0.108685,0.138344,0.764135,1.00343,-0.78943,1.51364,0.277929,-0.906364,1.85011,3.34964,-0.347144,2.24273,-0.439163,1.29747,2.27493,0.916223,0.664394,0.67678,0.797552,0.0530801,0.579958,0.751003,-0.425741,1.37924,0.0439733,0.0888911,0.642456,0.934997,0.0673408,0.733317,-0.37496,-0.146983,0.924526,0.603978,-0.0887347,0.75741,0.308616,-0.224582,0.97338,0.897684,-0.283723,1.28547,-0.669315,-0.535522,1.16077,1.67222,0.318316,1.15354,0.0324976,0.154966,0.713161,2.82479,-1.67578,1.79903,-1.05369,-1.40653,1.49342]},{"weights":[0.119802,0.105062,0.094866,0.0924806,0.0890666,0.0808075,0.0555459,0.0524109,0.0470945,0.0456164,0.0424741,0.0414395,0.0397597,0.0339575,0.0325095,0.027107],"roots":[1.10749,-0.193318,0.897101,-0.475403,0.100508,1.36146,1.02724,-0.637411,1.44197,-0.0730817,-0.605811,1.82705,0.961108,-0.19997,1.18887,-0.360343,-0.095522,1.12487,1.63895,0.48513,0.900062,0.096318,0.324267,1.16685,1.83128,0.529762,0.906429,0.065204,0.137694,0.664758,1.02536,0.723769,0.643064,0.889953,0.0268406,0.57093,1.18046,0.0756887,1.16271,0.140449,0.164866,0.58698,0.93197,-0.00661126,0.860329,-0.250824,-0.700883,0.843487,3.22859,-1.88093,1.8186,-1.28826,-1.6374,1.74059,1.17414,0.635271,0.682994,0.403689,0.139997,1.06941,0.654389,0.357571,1.04108,0.418246,0.0938981,0.494119,0.896363,0.0864303,0.913404,0.236366,-0.206144,1.0945,0.648055,0.0665326,0.700838,0.0608317,-0.017256,0.723158,2.52554,0.932858,1.80637,0.722959,1.64299,1.19416,0.590795,-0.538975,1.49185,0.0433469,0.0565716,0.601348,3.61437,-0.999743,2.38968,-0.74865,0.440615,2.88929]}]}
]}
' AS BLOB));
CREATE TABLE parts (
        sha256 TEXT NOT NULL REFERENCES contents ON DELETE CASCADE,
        pair TEXT NOT NULL, first_s REAL NOT NULL, last_s REAL NOT NULL, pruned INTEGER NOT NULL DEFAULT 0,
        seal TEXT, reading BLOB, UNIQUE (sha256, pair, first_s));
INSERT INTO parts VALUES('ec26d1fef9dc063e430014d1e83730751e35e5551a7d95d2e6aca2e7c31b49a1','90001-90002',1772690400.0,1772690400.0,0,'c54c037aa31dbad2f1fbfd1896b0562487d4acf75e53b78bb600b5e928031f9d',X'91de0016a6736f75726365a661312e63646da77072696d617279de0010a26964a53930303031a46e616d65a5414c504841ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973c0aa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a4b6e0b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303032a46e616d65a9444542203930303032ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c4180000008038b45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a4b6e0b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb400a555555555555a763726561746564d6ff69a4c4f0a3746361d6ff69a91be0aa6d6573736167655f6964a3412d31aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb4044000000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573b15445535445522c20636174616c6f677565ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a544acaa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('45b2f7f5c7bbd4d806cbe2e59813fd9e0567f9157ef06775e89854ad2720dec7','90001-90002',1772690400.0,1772690400.0,0,'95280e1707c6a9e2a98682535a5a27a8b89cd4105757872ac472396d9e573d54',X'91de0016a6736f75726365a661322e63646da77072696d617279de0010a26964a53930303031a46e616d65a5414c504841ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973c0aa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303032a46e616d65a9444542203930303032ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c4180000008033b45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4007aaaaaaaaaaaba763726561746564d6ff69a53570a3746361d6ff69a91be0aa6d6573736167655f6964a3412d32aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb4034000000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573b15445535445522c20636174616c6f677565ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a544acaa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('db72ad09a47a8cfe29c7f1b2adae8cd321d7f9205ccd019b8eaed3dc121ebfec','90001-90002',1772690400.0,1772690400.0,0,'57761ea3ec2465ef414c0a8f7bc9262e4600fb1c9c27c228904b5943b6c58d6c',X'91de0016a6736f75726365a661332e63646da77072696d617279de0010a26964a53930303031a46e616d65a5414c504841ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973d93f4d454d455f39303030315f414c5048415f303631323133345f7370656369616c5f636c6f73657061737361633231643261625f756e636c6173736966696564aa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a53570b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303032a46e616d65a9444542203930303032ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c4180000004050b45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a53570b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4007555555555555a763726561746564d6ff69a54380a3746361d6ff69a91be0aa6d6573736167655f6964a3412d33aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb4060e00000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573d9575445535445522c20747269616c204d454d455f39303030315f414c5048415f303631323133345f7370656369616c5f636c6f73657061737361633231643261625f756e636c617373696669656420666f72203930303031ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc3a87265636569766564d6ff69a5495caa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('4164f7f07291080078f52c40f6424cea8667f4f5f792ad0af47d70269c5184a8','90011-90012',1772726400.0,1772726400.0,0,'bace9868681e4073f3e65aa5997597ceaabd97b10036fc12f7771e88a2220406',X'91de0016a6736f75726365aa6339303031322e63646da77072696d617279de0010a26964a53930303131a46e616d65a442455441ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973c0aa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303132a46e616d65a9444542203930303132ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c4180000008033b45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb400b000000000000a763726561746564d6ff69a53570a3746361d6ff69a9a880aa6d6573736167655f6964a7432d3930303132aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb4034000000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573b15445535445522c20636174616c6f677565ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a54bb4aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('aed7ae34de186d51ffb32625802b7024a9b8bc540bf2327bf93a0106528ecb9b','90011-90012',1772726400.0,1772726400.0,0,'4b1877a1e8d532503a3853a853c3593bacb0c8c8269539dcfac329883ca8c38b',X'91de0016a6736f75726365aa6f39303031322e63646da77072696d617279de0010a26964a53930303131a46e616d65a442455441ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973b0424554415f4f5045524154494f4e414caa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303132a46e616d65a9444542203930303132ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c418000000c04db45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb400b000000000000a763726561746564d6ff69a53570a3746361d6ff69a9a880aa6d6573736167655f6964a74f2d3930303132aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb405f400000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573d9245445535445522c206f70657261746f7220657068656d6572697320666f72203930303131ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a54ce0aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('d914216a46b22d9b715c81fe05ca533b16eace4e9b91a220582cb0cb476fc02c','90011-90013',1772762400.0,1772762400.0,0,'9a9f5996b1dc7f120b90d905a1a07e5d574a2c25f2eadb908b5dbd98fd75ee53',X'91de0016a6736f75726365aa6339303031332e63646da77072696d617279de0010a26964a53930303131a46e616d65a442455441ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973c0aa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303133a46e616d65a9444542203930303133ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c4180000008033b45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb400e555555555555a763726561746564d6ff69a53570a3746361d6ff69aa3520aa6d6573736167655f6964a7432d3930303133aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb4034000000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573b15445535445522c20636174616c6f677565ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a54e0caa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('13d286974da9f4ad0d1f820e9392ce5519e1d1e8486484df70ca97e59922323a','90011-90013',1772762400.0,1772762400.0,0,'ed897bbf0d0911435c0a3d9e78135c251cfd253317d96a7f7884f83e6ac10c3b',X'91de0016a6736f75726365aa6f39303031332e63646da77072696d617279de0010a26964a53930303131a46e616d65a442455441ab6f626a6563745f74797065a75041594c4f4144ac6d616e657576657261626c65c3a9657068656d65726973b0424554415f4f5045524154494f4e414caa706f736974696f6e5f6d929103c418000000802eb45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c418000000000000000000000000004cbd400000000000000000a7636f765f72746e92920606c5012000000000000062403333333333c39340295c8fc2f5285440931804560e2df63f637ac2120f28ab3f20d26f5f07ceb93f3333333333c393400000000080c9fc40666666666668a2407914ae47e13a44408d976e1283c0f83f39d6c56d34800740295c8fc2f5285440666666666668a2400ad7a3703daa7c4014ae47e17a94044044d3d9c9e028b93f91d5ad9e93dec73f931804560e2df63f7914ae47e13a444014ae47e17a940440575bb1bfec9ec03fec18575c1c955b3f3f8d7bf31b266a3f637ac2120f28ab3f8d976e1283c0f83f44d3d9c9e028b93fec18575c1c955b3f37759adc5aec273f499c787bcee51f3f20d26f5f07ceb93f39d6c56d3480074091d5ad9e93dec73f3f8d7bf31b266a3f499c787bcee51f3f93efada305c3443fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303133a46e616d65a9444542203930303133ab6f626a6563745f74797065a6444542524953ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6d929103c418000000c04db45a4100000000000000000000000000000000ac76656c6f636974795f6d7073929103c4180000000000000000000000000000000000000000004cbd40a7636f765f72746e92920606c5012000000000000082403333333333c3b340295c8fc2f5287440921804560e2d1640637ac2120f28cb3f20d26f5f07ced93f3333333333c3b3400000000080c91c41666666666668c2407b14ae47e13a64408d976e1283c0184039d6c56d34802740295c8fc2f5287440666666666668c2400ad7a3703daa9c4014ae47e17a94244044d3d9c9e028d93f91d5ad9e93dee73f921804560e2d16407b14ae47e13a644014ae47e17a942440575bb1bfec9ee03fea18575c1c957b3f3f8d7bf31b268a3f637ac2120f28cb3f8d976e1283c0184044d3d9c9e028d93fea18575c1c957b3f37759adc5aec473f499c787bcee53f3f20d26f5f07ced93f39d6c56d3480274091d5ad9e93dee73f3f8d7bf31b268a3f499c787bcee53f3f92efada305c3643fb5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ed6ff69a52760b16f62736572766174696f6e735f75736564cd04b4ac77656967687465645f726d73cb3febd70a3d70a3d7ba726573696475616c735f61636365707465645f70657263656e74cb4058a00000000000b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb400e555555555555a763726561746564d6ff69a53570a3746361d6ff69aa3520aa6d6573736167655f6964a74f2d3930303133aa6f726967696e61746f72a6544553544552ab70635f7265706f72746564c0af6d6973735f7265706f727465645f6dcb405f400000000000b273706565645f7265706f727465645f6d7073cb40c4b78000000000a6736572696573d9245445535445522c206f70657261746f7220657068656d6572697320666f72203930303131ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a54f38aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('54bb6b143757160c3dd0058f1945758284172f9c2436aeb15eecde49e13c0cae','90021-90022',1772654400.0,1772654400.0,0,'c3a13a8b7d324546bcf643071b57de1a01df7e2c177ca794d2c6f1d164e095b7',X'92de0016a6736f75726365d9232f7372762f636c6f7365706173732f782f7365727665642f686973746f72792e637376a77072696d617279de0010a26964a53930303231a46e616d65a53930303231ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303232a46e616d65a53930303232ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb400aaaaaaaaaaaaba763726561746564d6ff69a42a40a3746361d6ff69a88f40aa6d6573736167655f6964c0aa6f726967696e61746f72c0ab70635f7265706f72746564cb3ecb43526527a205af6d6973735f7265706f727465645f6dc0b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55514aa73757065727365646564c2a87265636b6f6e6564c0de0016a6736f75726365d9232f7372762f636c6f7365706173732f782f7365727665642f686973746f72792e637376a77072696d617279de0010a26964a53930303231a46e616d65a53930303231ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303232a46e616d65a53930303232ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4004aaaaaaaaaaaba763726561746564d6ff69a52760a3746361d6ff69a88f40aa6d6573736167655f6964c0aa6f726967696e61746f72c0ab70635f7265706f72746564cb3e15798ee2308c3aaf6d6973735f7265706f727465645f6dc0b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55640aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('78e21860b1ad3db68c4c35bb423963b5d3a8c38ac6700623b0ba9bcb5bc9b8a1','90021-90023',1772618400.0,1772618400.0,0,'24575b54c9c52c15fd24dcd79a4fa06955e77bcb890192a20b9c2a1fec76fd0e',X'91de0016a6736f75726365a76f776e2e637376a77072696d617279de0010a26964a53930303231a46e616d65a53930303231ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303233a46e616d65a53930303233ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4001000000000000a763726561746564d6ff69a53570a3746361d6ff69a802a0aa6d6573736167655f6964c0aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f80e5604189374caf6d6973735f7265706f727465645f6dc0b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55898aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('b53cb4578899ed8b5799c25ba3faa76df309ea6498ff668613bdb3bf67c60b40','90021-90024',1772618400.0,1772618400.0,0,'944797b8c271df7b6bbcfa0e2c2fcc57d02f318ff7de53986fb2019372fbf54b',X'91de0016a6736f75726365a96f746865722e637376a77072696d617279de0010a26964a53930303231a46e616d65a53930303231ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303234a46e616d65a53930303234ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4001000000000000a763726561746564d6ff69a53570a3746361d6ff69a802a0aa6d6573736167655f6964c0aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f130164840e171aaf6d6973735f7265706f727465645f6dc0b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a559c4aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('6d8c12070b830e84703f7ab8d8be4bc62276c2c0cb18f20626b46e2ea9841f5a','90021-90025',1772798400.0,1772798400.0,0,'4b306c45b98ac4cf761adef56b0d06c341d127445ef77574403dd6b2d1d19cc8',X'91de0016a6736f75726365a773312e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303235a46e616d65ad44c3a962726973203930303235ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4010d55555555555a763726561746564d6ff69a53570a3746361d6ff69aac1c0aa6d6573736167655f6964a3532d31aa6f726967696e61746f72c0ab70635f7265706f72746564cb3ec2dfd694ccab3faf6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55c1caa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('86da0711165a5a81454b4163fae7b61a7073df1aa40d955bdce6f2bbae640bc0','90021-90025',1772798400.0,1772798400.0,0,'9673b4dfc5fd6dbff2945a6e65e169d80c957bb90a605fabb862f3fb317136aa',X'91de0016a6736f75726365b1733120636f727265637465642e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303235a46e616d65ad44c3a962726973203930303235ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4010d55555555555a763726561746564d6ff69a53570a3746361d6ff69aac1c0aa6d6573736167655f6964a3532d31aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f626e978d4fdf3baf6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55e74aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('c730516e00e0c1aa784b01dd47e657b909642c35880f974402bab54d91822d61','90021-90026',1772834400.0,1772834400.0,0,'75fbd5baf8d6400d3b371b4f110cf156dcb87a0a0a3ad5ee5f0ca42e73860e72',X'93de0016a6736f75726365a6772e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303236a46e616d65ad44c3a962726973203930303236ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4012d55555555555a763726561746564d6ff69a51950a3746361d6ff69ab4e60aa6d6573736167655f6964a3572d31aa6f726967696e61746f72c0ab70635f7265706f72746564cb3eb4f8b588e368f1af6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55fa0aa73757065727365646564c2a87265636b6f6e6564c0de0016a6736f75726365a6772e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303236a46e616d65ad44c3a962726973203930303236ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4012aaaaaaaaaaaba763726561746564d6ff69a52760a3746361d6ff69ab4e60aa6d6573736167655f6964a3572d32aa6f726967696e61746f72c0ab70635f7265706f72746564cb3ed1d3671ac14c66af6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55fa0aa73757065727365646564c2a87265636b6f6e6564c0de0016a6736f75726365a6772e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303236a46e616d65ad44c3a962726973203930303236ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4012800000000000a763726561746564d6ff69a53570a3746361d6ff69ab4e60aa6d6573736167655f6964a3572d33aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f7999999999999aaf6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a55fa0aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('0d3cb4913623396e291858b18f1a000e200f58740ff644cd4dd79782e9905953','90021-90027',1772870400.0,1772870400.0,0,'c9ec5ccbb929da26bdf19319465d5f4a7a07f10564500f1001d9c474ef152814',X'91de0016a6736f75726365a778312e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303237a46e616d65ad44c3a962726973203930303237ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb40142aaaaaaaaaaba763726561746564d6ff69a53570a3746361d6ff69abdb00aa6d6573736167655f6964a3582d31aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f413404ea4a8c15af6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a56450aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('b5aaefd440d55d820dd5df8b5bd01e34cb9c664ff1f7dfd9050aac866d1ade1f','90021-90027',1772870400.0,1772870400.0,0,'61d31915ee2141815ccc3d5c391972b1c7a139b996fc086d6bf85ed42224b489',X'91de0016a6736f75726365a778322e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303237a46e616d65ad44c3a962726973203930303237ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4014555555555555a763726561746564d6ff69a52760a3746361d6ff69abdb00aa6d6573736167655f6964a3582d32aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f413404ea4a8c15af6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a56450aa73757065727365646564c2a87265636b6f6e6564c0');
INSERT INTO parts VALUES('2d997bd83f05a3d598da58419ed256ebbee71539d3dec3537f363052993436d5','90021-90028',1771898400.0,1771898400.0,0,'1fc879fd3b40b9d87688abbd9d956edc74320745cdbfb58b13e9f4f4d6f829c9',X'91de0016a6736f75726365a86f6c642e6a736f6ea77072696d617279de0010a26964a53930303231a46e616d65a547414d4d41ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0a97365636f6e64617279de0010a26964a53930303238a46e616d65ad44c3a962726973203930303238ab6f626a6563745f74797065c0ac6d616e657576657261626c65c0a9657068656d65726973c0aa706f736974696f6e5f6dc0ac76656c6f636974795f6d7073c0a7636f765f72746ec0b5636f76617269616e63655f69735f64656661756c74c2a8747261636b696e678eb06c6173745f6f62736572766174696f6ec0b16f62736572766174696f6e735f75736564c0ac77656967687465645f726d73c0ba726573696475616c735f61636365707465645f70657263656e74c0b96c6173745f6f62736572766174696f6e5f6561726c69657374c0ad6669745f7370616e5f64617973c0a9736564725f775f6b67c0b8647261675f617265615f7065725f6d6173735f6d325f6b67c0bd726164696174696f6e5f617265615f7065725f6d6173735f6d325f6b67c0ae677261766974795f646567726565c0ab6d6f64656c735f64726167c0b06d6f64656c735f726164696174696f6ec0b36d6f64656c735f73756e5f616e645f6d6f6f6ec0ac6d6f64656c735f7469646573c0a87261646975735f6dc0ad7261646975735f736f75726365c0a76d6173735f6b67c0a7636f6e74616374c0ae647261675f6572726f725f72746ec0a8726f756e64696e67c0ab646179735f746f5f746361cb4000aaaaaaaaaaaba763726561746564d6ff699a4700a3746361d6ff699d0620aa6d6573736167655f6964a3502d31aa6f726967696e61746f72c0ab70635f7265706f72746564cb3f010a137f38c543af6d6973735f7265706f727465645f6dcb4056800000000000b273706565645f7265706f727465645f6d7073c0a6736572696573a0ac6e65775f747261636b696e67c0a973696d756c61746564c2a5666c61677390b1636f6d62696e65645f7261646975735f6dc0b073637265656e696e675f706572696f64c0aa686973746f72795f6964c0a5747269616cc2a87265636569766564d6ff69a567d4aa73757065727365646564c2a87265636b6f6e6564c0');
CREATE TABLE events (
        id TEXT PRIMARY KEY, pair TEXT NOT NULL, tca_s REAL NOT NULL, received_s REAL NOT NULL,
        primary_id TEXT NOT NULL, primary_name TEXT NOT NULL, secondary_id TEXT NOT NULL,
        secondary_name TEXT NOT NULL, updates INTEGER NOT NULL, words TEXT NOT NULL);
INSERT INTO events VALUES('90001-90002-20260305T060000','90001-90002',1772690400.0,1772439900.0,'90001','ALPHA','90002','DEB 90002',3,'90001-90002-20260305t060000 90001 alpha 90002 deb 90002 2026-03-05 a-3 a-2 a-1');
INSERT INTO events VALUES('90011-90012-20260305T160000','90011-90012',1772726400.0,1772440800.0,'90011','BETA','90012','DEB 90012',2,'90011-90012-20260305t160000 90011 beta 90012 deb 90012 2026-03-05 c-90012 o-90012');
INSERT INTO events VALUES('90011-90013-20260306T020000','90011-90013',1772762400.0,1772441400.0,'90011','BETA','90013','DEB 90013',2,'90011-90013-20260306t020000 90011 beta 90013 deb 90013 2026-03-06 c-90013 o-90013');
INSERT INTO events VALUES('90021-90022-20260304T200000','90021-90022',1772654400.0,1772443200.0,'90021','90021','90022','90022',2,'90021-90022-20260304t200000 90021 90021 90022 90022 2026-03-04 ');
INSERT INTO events VALUES('90021-90023-20260304T100000','90021-90023',1772618400.0,1772443800.0,'90021','90021','90023','90023',1,'90021-90023-20260304t100000 90021 90021 90023 90023 2026-03-04 ');
INSERT INTO events VALUES('90021-90024-20260304T100000','90021-90024',1772618400.0,1772444100.0,'90021','90021','90024','90024',1,'90021-90024-20260304t100000 90021 90021 90024 90024 2026-03-04 ');
INSERT INTO events VALUES('90021-90025-20260306T120000','90021-90025',1772798400.0,1772445300.0,'90021','GAMMA','90025','Débris 90025',2,'90021-90025-20260306t120000 90021 gamma 90025 débris 90025 2026-03-06 s-1');
INSERT INTO events VALUES('90021-90026-20260306T220000','90021-90026',1772834400.0,1772445600.0,'90021','GAMMA','90026','Débris 90026',2,'90021-90026-20260306t220000 90021 gamma 90026 débris 90026 2026-03-06 w-1 w-2');
INSERT INTO events VALUES('90021-90028-20260224T020000','90021-90028',1771898400.0,1772447700.0,'90021','GAMMA','90028','Débris 90028',1,'90021-90028-20260224t020000 90021 gamma 90028 débris 90028 2026-02-24 p-1');
CREATE TABLE unindexed (sha256 TEXT PRIMARY KEY REFERENCES contents ON DELETE CASCADE);
CREATE TABLE served (path TEXT PRIMARY KEY, signature TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO served VALUES('/srv/closepass/served/history.csv','177 1798150104017740966 1798150104017740966');
CREATE TABLE removals (count INTEGER NOT NULL);
INSERT INTO removals VALUES(1);
CREATE TABLE withdrawals (
        number INTEGER PRIMARY KEY AUTOINCREMENT, time TEXT NOT NULL, author TEXT, reason TEXT NOT NULL,
        subject TEXT NOT NULL, restored INTEGER NOT NULL DEFAULT 0, json TEXT NOT NULL);
INSERT INTO withdrawals VALUES(1,'2026-03-02T10:05:00+00:00','ana','Looked like a duplicate','the message W-2 of 2026-03-02 06:00:00 UTC for GAMMA and Débris 90026',1,'[[], ["3b212e0e2adce4026240df5f1582cc33e6777c742c51b4e4b70490cccad0b76e"], [["90021-90026", 1772834400.0, 1772834400.0]]]');
INSERT INTO withdrawals VALUES(2,'2026-03-02T10:15:00+00:00','ana','Made from the wrong ephemeris','the message W-3 of 2026-03-02 07:00:00 UTC for GAMMA and Débris 90026',0,'[[], ["4cd1ce690e4fa86e5b9a25208e4c2df3abb04434fa402c4c0b06a2e6c1aefd57"], [["90021-90026", 1772834400.0, 1772834400.0]]]');
INSERT INTO withdrawals VALUES(3,'2026-03-02T10:30:00+00:00','zoë','A rehearsal''s files','the 2 files uploaded with x1.json',0,'[["0d3cb4913623396e291858b18f1a000e200f58740ff644cd4dd79782e9905953", "b5aaefd440d55d820dd5df8b5bd01e34cb9c664ff1f7dfd9050aac866d1ade1f"], [], [["90021-90027", 1772870400.0, 1772870400.0]]]');
CREATE TABLE looks (analyst TEXT PRIMARY KEY, time TEXT NOT NULL);
INSERT INTO looks VALUES('ana','2026-03-02T10:45:00+00:00');
INSERT INTO looks VALUES('zoë','2026-03-02T10:50:00+00:00');
INSERT INTO looks VALUES('','2026-03-02T10:55:00+00:00');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('arrivals',17);
INSERT INTO sqlite_sequence VALUES('journal',19);
INSERT INTO sqlite_sequence VALUES('withdrawals',3);
CREATE INDEX arrivals_by_path ON arrivals (path);
CREATE INDEX event_ids_by_pair ON event_ids (pair);
CREATE INDEX journal_by_pair ON journal (pair);
CREATE INDEX journal_by_deed ON journal (deed);
CREATE INDEX parts_by_pair ON parts (pair, last_s, first_s, sha256, pruned);
CREATE INDEX parts_by_time ON parts (last_s);
CREATE INDEX events_by_pair ON events (pair, tca_s);
CREATE INDEX events_by_receipt ON events (received_s, tca_s);
CREATE TRIGGER to_index AFTER INSERT ON contents BEGIN INSERT INTO unindexed VALUES (NEW.sha256); END;
COMMIT;
PRAGMA application_id = 1129074771;
PRAGMA user_version = 2;
