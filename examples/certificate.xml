<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic data: no laboratory measured these figures.
     validator check synthetic-drift examples/certificate.xml -->
<dcc:digitalCalibrationCertificate xmlns:dcc="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" schemaVersion="3.3.0">
  <dcc:administrativeData>
    <dcc:dccSoftware>
      <dcc:software>
        <dcc:name><dcc:content lang="en">Text editor</dcc:content></dcc:name>
        <dcc:release>1</dcc:release>
      </dcc:software>
    </dcc:dccSoftware>
    <dcc:coreData>
      <dcc:countryCodeISO3166_1>ZZ</dcc:countryCodeISO3166_1>
      <dcc:usedLangCodeISO639_1>en</dcc:usedLangCodeISO639_1>
      <dcc:mandatoryLangCodeISO639_1>en</dcc:mandatoryLangCodeISO639_1>
      <dcc:uniqueIdentifier>SYNTHETIC-1</dcc:uniqueIdentifier>
      <dcc:beginPerformanceDate>2025-03-03</dcc:beginPerformanceDate>
      <dcc:endPerformanceDate>2025-03-04</dcc:endPerformanceDate>
      <dcc:performanceLocation>laboratory</dcc:performanceLocation>
    </dcc:coreData>
    <dcc:items>
      <dcc:item id="microphone">
        <dcc:name><dcc:content lang="en">Laboratory standard microphone</dcc:content></dcc:name>
        <dcc:manufacturer><dcc:name><dcc:content lang="en">Synthetic maker</dcc:content></dcc:name></dcc:manufacturer>
        <dcc:model>LS2P</dcc:model>
        <dcc:identifications>
          <dcc:identification refType="basic_serialNo">
            <dcc:issuer>manufacturer</dcc:issuer>
            <dcc:value>700101</dcc:value>
            <dcc:name><dcc:content lang="en">Serial number</dcc:content></dcc:name>
          </dcc:identification>
        </dcc:identifications>
      </dcc:item>
    </dcc:items>
    <dcc:calibrationLaboratory>
      <dcc:contact>
        <dcc:name><dcc:content lang="en">LAB-B</dcc:content></dcc:name>
        <dcc:eMail>lab-b@example.org</dcc:eMail>
        <dcc:location><dcc:countryCode>ZZ</dcc:countryCode></dcc:location>
      </dcc:contact>
    </dcc:calibrationLaboratory>
    <dcc:respPersons>
      <dcc:respPerson>
        <dcc:person><dcc:name><dcc:content lang="en">Head of the laboratory</dcc:content></dcc:name></dcc:person>
        <dcc:mainSigner>true</dcc:mainSigner>
      </dcc:respPerson>
    </dcc:respPersons>
    <dcc:customer>
      <dcc:name><dcc:content lang="en">The pilot laboratory</dcc:content></dcc:name>
      <dcc:eMail>pilot@example.org</dcc:eMail>
      <dcc:location><dcc:countryCode>ZZ</dcc:countryCode></dcc:location>
    </dcc:customer>
  </dcc:administrativeData>
  <dcc:measurementResults>
    <dcc:measurementResult>
      <dcc:name><dcc:content lang="en">Pressure reciprocity calibration</dcc:content></dcc:name>
      <dcc:usedMethods>
        <dcc:usedMethod>
          <dcc:name><dcc:content lang="en">Reciprocity in closed couplers</dcc:content></dcc:name>
          <dcc:norm>IEC 61094-2</dcc:norm>
        </dcc:usedMethod>
      </dcc:usedMethods>
      <dcc:influenceConditions>
        <dcc:influenceCondition refType="basic_temperature">
          <dcc:name><dcc:content lang="en">Temperature</dcc:content></dcc:name>
          <dcc:data>
            <dcc:quantity refType="basic_temperatureMin">
              <si:real><si:value>295.95</si:value><si:unit>\kelvin</si:unit></si:real>
            </dcc:quantity>
            <dcc:quantity refType="basic_temperatureMax">
              <si:real><si:value>296.35</si:value><si:unit>\kelvin</si:unit></si:real>
            </dcc:quantity>
          </dcc:data>
        </dcc:influenceCondition>
      </dcc:influenceConditions>
      <dcc:results>
        <dcc:result>
          <dcc:name><dcc:content lang="en">Open-circuit response</dcc:content></dcc:name>
          <dcc:data>
            <dcc:list>
              <dcc:quantity>
                <dcc:name><dcc:content lang="en">Frequency</dcc:content></dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>0.125 0.25 0.5 1 2 4</si:valueXMLList>
                  <si:unitXMLList>\kilo\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="basic_measuredValue">
                <dcc:name><dcc:content lang="en">Pressure sensitivity level</dcc:content></dcc:name>
                <si:hybrid>
                  <si:realListXMLList>
                    <si:valueXMLList>0.012697 0.012678 0.012668 0.012675 0.012719 0.012888</si:valueXMLList>
                    <si:unitXMLList>\volt\per\pascal</si:unitXMLList>
                  </si:realListXMLList>
                  <si:realListXMLList>
                    <si:valueXMLList>-37.926 -37.939 -37.946 -37.941 -37.911 -37.796</si:valueXMLList>
                    <si:unitXMLList>\decibel</si:unitXMLList>
                    <si:measurementUncertaintyUnivariateXMLList>
                      <si:expandedMUXMLList>
                        <si:valueExpandedMUXMLList>0.040</si:valueExpandedMUXMLList>
                        <si:coverageFactorXMLList>2</si:coverageFactorXMLList>
                        <si:coverageProbabilityXMLList>0.95</si:coverageProbabilityXMLList>
                      </si:expandedMUXMLList>
                    </si:measurementUncertaintyUnivariateXMLList>
                  </si:realListXMLList>
                </si:hybrid>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
      </dcc:results>
    </dcc:measurementResult>
  </dcc:measurementResults>
</dcc:digitalCalibrationCertificate>
