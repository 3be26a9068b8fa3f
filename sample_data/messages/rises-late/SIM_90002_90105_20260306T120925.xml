<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-06T12:09:25.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260306T120925</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:13.744</TCA>
      <MISS_DISTANCE units="m">4533.4</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.3</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">142.7</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">2092.1</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-4019.2</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">12.7</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.2</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>6.968e-06</COLLISION_PROBABILITY>
      <COLLISION_PROBABILITY_METHOD>FOSTER-1992</COLLISION_PROBABILITY_METHOD>
    </relativeMetadataData>
    <segment>
      <metadata>
        <OBJECT>OBJECT1</OBJECT>
        <OBJECT_DESIGNATOR>90002</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>PLOVER-1</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>PAYLOAD</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>YES</MANEUVERABLE>
        <REF_FRAME>EME2000</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-06T09:50:05.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-06T09:50:05.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>404</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.9</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.902</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2280.933759</X>
          <Y units="km">3724.474563</Y>
          <Z units="km">-5393.082815</Z>
          <X_DOT units="km/s">-7.081721959</X_DOT>
          <Y_DOT units="km/s">2.311662953</Y_DOT>
          <Z_DOT units="km/s">-1.389193374</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.059655936475e+01</CR_R>
          <CT_R units="m**2">-1.031879670117e+03</CT_R>
          <CT_T units="m**2">3.399358796191e+05</CT_T>
          <CN_R units="m**2">-1.131876823706e-08</CN_R>
          <CN_T units="m**2">-4.251712468478e+00</CN_T>
          <CN_N units="m**2">3.699761998920e+01</CN_N>
          <CRDOT_R units="m**2/s">1.127029658595e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-3.712006062571e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">4.642694284223e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">4.053849419024e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.181664222544e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">3.828037732006e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">4.517827087861e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-4.181452119180e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.469022728262e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-8.814439569447e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">1.960483444947e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-3.931320948833e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-2.140766891441e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-2.083184552297e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.411503202298e-05</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
    <segment>
      <metadata>
        <OBJECT>OBJECT2</OBJECT>
        <OBJECT_DESIGNATOR>90105</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>OSTRAL 9 DEB</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>DEBRIS</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>EME2000</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-06T10:46:52.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-06T10:46:52.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>59</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.6</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.988</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2278.468838</X>
          <Y units="km">3722.029344</Y>
          <Z units="km">-5395.997674</Z>
          <X_DOT units="km/s">3.201455418</X_DOT>
          <Y_DOT units="km/s">-6.207347339</Y_DOT>
          <Z_DOT units="km/s">-2.939657286</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">6.821098052942e+03</CR_R>
          <CT_R units="m**2">-1.230061884411e+05</CT_R>
          <CT_T units="m**2">1.145460419552e+08</CT_T>
          <CN_R units="m**2">1.360581646333e-06</CN_R>
          <CN_T units="m**2">-3.835194797857e+03</CN_T>
          <CN_N units="m**2">4.997361448111e+03</CN_N>
          <CRDOT_R units="m**2/s">1.343454266872e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.250912139863e+05</CRDOT_T>
          <CRDOT_N units="m**2/s">4.187700729092e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.366149645770e+02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-7.355056492665e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.300324262808e+02</CTDOT_T>
          <CTDOT_N units="m**2/s">-4.210230342262e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-1.420115922369e-01</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">7.978941133340e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">3.738212646717e-09</CNDOT_R>
          <CNDOT_T units="m**2/s">8.406149397218e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">5.486041563953e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-9.178787468628e-03</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">9.228166818735e-06</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">5.958234899779e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
