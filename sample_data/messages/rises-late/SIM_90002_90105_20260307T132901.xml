<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-07T13:29:01.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260307T132901</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:13.284</TCA>
      <MISS_DISTANCE units="m">7978.3</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.2</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">138.2</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">3686.2</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-7074.3</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">11.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.3</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.3</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>4.180e-07</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-07T10:34:40.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-07T10:34:40.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>410</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.4</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.0</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2284.432646</X>
          <Y units="km">3723.335120</Y>
          <Z units="km">-5392.394379</Z>
          <X_DOT units="km/s">-7.080375100</X_DOT>
          <Y_DOT units="km/s">2.313860845</Y_DOT>
          <Z_DOT units="km/s">-1.392370402</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">3.213550747167e+01</CR_R>
          <CT_R units="m**2">-6.167391030444e+02</CT_R>
          <CT_T units="m**2">1.736196067374e+05</CT_T>
          <CN_R units="m**2">1.881785698273e-08</CN_R>
          <CN_T units="m**2">-3.406040707194e+00</CN_T>
          <CN_N units="m**2">2.957137902469e+01</CN_N>
          <CRDOT_R units="m**2/s">6.736085981338e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.895644292740e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">3.719250980488e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.070088398845e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-3.336315853502e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">2.445455861052e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">3.617531140570e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.671294497117e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.571979902879e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-1.140028727136e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">1.566768329296e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-3.140766978342e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-1.710844098163e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-1.664059138271e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.526007992244e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-07T10:15:44.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-07T10:15:44.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>74</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.3</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.934</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2280.054044</X>
          <Y units="km">3718.972769</Y>
          <Z units="km">-5397.439260</Z>
          <X_DOT units="km/s">3.200087644</X_DOT>
          <Y_DOT units="km/s">-6.209514876</Y_DOT>
          <Z_DOT units="km/s">-2.936544208</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">5.552425410548e+03</CR_R>
          <CT_R units="m**2">-9.439198763041e+04</CT_R>
          <CT_T units="m**2">6.044437396383e+07</CT_T>
          <CN_R units="m**2">2.996381728988e-07</CN_R>
          <CN_T units="m**2">-3.095678117870e+03</CN_T>
          <CN_N units="m**2">4.038092609288e+03</CN_N>
          <CRDOT_R units="m**2/s">1.030934477053e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-6.600492308904e+04</CRDOT_T>
          <CRDOT_N units="m**2/s">3.380207069168e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">7.208330124739e+01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-5.962948001323e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">8.490420671930e+01</CTDOT_T>
          <CTDOT_N units="m**2/s">-3.417914673432e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-9.272470726747e-02</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">6.447287342787e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">8.690846440941e-10</CNDOT_R>
          <CNDOT_T units="m**2/s">6.794316342367e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">4.458428075695e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-7.418793315488e-03</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">7.501553728899e-06</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.814506035303e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
